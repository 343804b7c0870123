"""A dominating rival under two criteria. Ruling one out can take very many labels."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.core.control import Control
from solver.core.jit.switch import Switch
from solver.core.route import Solution
from solver.problems.pareto import labels, two_labels
from solver.problems.paths.subgraph.arc_list import ROOM, Indices, Integers
from solver.problems.paths.subgraph.arcs import Arcs
from solver.uncertainty.comparison import Weights

SWITCH = Switch(two_labels.__name__, compile_seconds=1.5)

#: A search that Python does not finish with so many labels is likely to need far more.
_FIRST_LABELS, _SECONDS_AFTER_THOSE = 30_000, 1.0


def two_criteria_dominator(
    arcs: Arcs,
    ends: tuple[int, int],
    weights: Sequence[Weights],
    units: Sequence[int],
    control: Control,
) -> Solution | None:
    """``arcs`` are by tail, and hold the route. ``units`` make the two criteria comparable."""
    start, rises = [], []
    for own in weights:
        by_arc = _capped_weights(own, arcs.edges)
        to_come = arcs.distances(ends[1], by_arc, own.limit + 1, control, backward=True)
        start.append(to_come.item(ends[0]) - own.limit)
        rises.append(by_arc + to_come[arcs.heads] - to_come[arcs.tails])
    first = np.searchsorted(arcs.tails, np.arange(arcs.nodes + 1))
    arrays = (first, arcs.heads.astype(np.int64), *rises)
    fitting = tuple(min(unit, own.limit + 1) for unit, own in zip(units, weights, strict=True))
    taken, done = _search(arrays, (ends, tuple(start), fitting), control)
    if taken:
        return tuple(arcs.edges[taken[::-1]].tolist())
    if not done:
        control.check()
        raise labels.TooManyLabelsError
    return None


def _capped_weights(weights: Weights, edges: Indices) -> Integers:
    """``weights.of`` each edge, but at most 1 above the limit."""
    cost, uncertainty = weights.costs.cost, weights.costs.uncertainty
    widest = weights.limit + weights.per_cost * (cost.most_units + 1)
    widest += (weights.per_uncertainty + 1) * (uncertainty.most_units + 1)
    kind = np.int64 if widest < ROOM else object
    spread = uncertainty.units[edges].astype(kind) * weights.per_uncertainty
    spread[np.isin(edges, list(weights.on_route))] *= -1
    worst = cost.units[edges].astype(kind) * weights.per_cost - spread
    capped: Integers = np.minimum(np.maximum(worst, 0), np.array(weights.limit + 1, dtype=kind))
    return capped.astype(np.int64 if weights.limit + 1 < ROOM else object, copy=False)


def _search(arrays: Any, scalars: tuple[Any, Any, Any], control: Control) -> tuple[list[int], bool]:
    nodes, fits = len(arrays[0]) - 1, all(array.dtype != object for array in arrays)
    most = labels.MAX_LABELS
    for budget, seconds_ahead in ((min(_FIRST_LABELS, most), 0), (most, _SECONDS_AFTER_THOSE)):
        control.check()
        if fits and SWITCH.pays(seconds_ahead):
            from solver.core.jit.compiler import call
            from solver.problems.pareto.compiled import most_even

            # Even at its limit this takes well under a second, so it need not be halted.
            least, halt = np.ones(nodes, dtype=np.int64), np.zeros(1, dtype=bool)
            return call(control, most_even, arrays, *scalars, least, most, halt)
        with SWITCH.in_python():
            lists = [array.tolist() for array in arrays]
            found = two_labels.most_even(lists, *scalars, [1] * nodes, budget, _Halt(control))
        if found[1]:
            break
    return found


class _Halt:
    """Reads like the flag of a compiled search."""

    def __init__(self, control: Control) -> None:
        self._control = control

    def __getitem__(self, _: int) -> bool:
        return self._control.should_stop()
