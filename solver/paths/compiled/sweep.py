"""``sweep``, compiled."""

from solver.paths import sweep as plain
from solver.paths.compiled.jit import kernel

sweep = kernel(plain.sweep)
