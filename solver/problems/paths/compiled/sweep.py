"""``sweep``, compiled."""

from solver.problems.paths import sweep as plain
from solver.problems.paths.compiled.jit import kernel

sweep = kernel(plain.sweep)
