"""Frozen values: stems, symbols, tags, graphs, letters. No I/O."""
