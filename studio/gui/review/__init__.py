"""The panels that explain, generate, test and evaluate, and the working corpus."""
