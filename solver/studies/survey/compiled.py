"""``detours`` in machine code. Only this module of the studies imports numba."""

from numba.extending import register_jitable

from solver.core.jit.compiler import kernel
from solver.studies.survey import detours

for _part in detours.PARTS:
    register_jitable(_part)

margins_from = kernel(detours.margins_from)
