"""Kernels: how they are compiled and kept, and when they are worth the wait.

Only ``compiler`` imports numba.
"""
