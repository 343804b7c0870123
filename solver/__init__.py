"""Exact stability radii."""
