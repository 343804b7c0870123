"""``closures`` in machine code."""

from solver.core.jit.compiler import kernel
from solver.studies.kernels.compiled import register
from solver.studies.links import closures

register(closures.PARTS)
add_source = kernel(closures.add_source)
