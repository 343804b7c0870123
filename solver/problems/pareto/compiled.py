"""``most_even``, compiled."""

from solver.core.jit.compiler import kernel
from solver.problems.pareto import two_labels

most_even = kernel(two_labels.most_even)
