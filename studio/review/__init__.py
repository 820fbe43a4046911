"""Checking the resources against words and corpora."""
