"""Moved to ``solver.core.jit.compiler``."""

from solver.core.jit.compiler import call, inlined, kernel, lean_kernel, prepare

__all__ = ["call", "inlined", "kernel", "lean_kernel", "prepare"]
