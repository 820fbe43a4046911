"""The Rules tab, and the export of lexc."""
