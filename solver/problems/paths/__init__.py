"""Shortest paths as a problem for the methods."""
