"""``sweep``, compiled."""

from solver.core.jit.compiler import kernel
from solver.problems.paths import sweep as plain

sweep = kernel(plain.sweep)
