"""Detours: ways that leave a route at one node, and touch it next where they rejoin it."""
