"""``search_each``, compiled."""

from solver.core.jit.compiler import kernel
from solver.problems.paths.subgraph import searches

search_each = kernel(searches.search_each)
