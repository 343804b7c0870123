"""``detours`` in machine code. Only this module of the studies imports numba."""

from numba.extending import register_jitable

from solver.problems.paths.compiled.jit import kernel
from solver.studies import detours

for _part in detours.PARTS:
    register_jitable(_part)

margins_from = kernel(detours.margins_from)
