"""The compiled lexicon: opening it, look-up and generation."""
