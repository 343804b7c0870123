"""Kept until ``as_graph`` has moved."""

from solver.formats.in_memory import from_networkx

__all__ = ["from_networkx"]
