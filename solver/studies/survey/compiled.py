"""``detours`` in machine code."""

from solver.core.jit.compiler import kernel
from solver.studies.kernels.compiled import register
from solver.studies.survey import detours

register(detours.PARTS)
margins_from = kernel(detours.margins_from)
