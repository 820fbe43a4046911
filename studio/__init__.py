"""Eojeol Studio."""
