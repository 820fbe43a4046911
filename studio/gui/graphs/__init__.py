"""The graph editor: drawing, the tools that edit, and the panels around them."""
