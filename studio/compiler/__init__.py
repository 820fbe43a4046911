"""The steps of a rebuild: check, spell, generate, cycles, paths, pack, link."""
