"""``lightest_detour``, compiled."""

from solver.core.jit.compiler import kernel
from solver.problems.paths.detours import kernel as plain

lightest_detour = kernel(plain.lightest_detour)
