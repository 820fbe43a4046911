"""The workspace on disk: database, graph files and reversible changes."""
