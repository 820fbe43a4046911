"""Editors for the stems and the other tables."""
