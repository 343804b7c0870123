"""Searches among some of a graph's arcs, with weights of any width that come as arrays."""
