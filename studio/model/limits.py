"""Limits that keep answers quick on absurd input. docs/limits.md describes them."""

WORD_LENGTH = 100
ANALYSES_PER_WORD = 1_000
NESTED_RECURSION = 3
CALL_DEPTH = 64
STATES = 500_000
PATHS = 2_000_000
EDIT_PATHS = 1_000
GRAPH_BOXES = 20_000
GRAPH_BYTES = 8 << 20
TABLE_BYTES = 1 << 30
