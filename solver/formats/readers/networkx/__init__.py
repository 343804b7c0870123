"""Graphs from NetworkX, which these modules never need to import."""
