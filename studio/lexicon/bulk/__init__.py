"""Look-up of many words at once, with array operations in place of Python's loops."""
