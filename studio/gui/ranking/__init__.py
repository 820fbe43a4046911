"""Training, and the frequency list of nouns."""
