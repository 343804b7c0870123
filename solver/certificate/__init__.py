"""Proofs of a margin that can be checked without a search."""
