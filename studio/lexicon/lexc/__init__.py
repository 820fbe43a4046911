"""The compiled lexicon as the continuation classes of lexc."""
