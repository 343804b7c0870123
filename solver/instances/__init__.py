"""Graphs that need no file: the samples and the seeded random ones."""
