"""Costs with random errors, rounded to a grid so fine that searches can stay in integers."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from solver.core.geometry import Floats, Indices
from solver.core.jit.runner import ROOM, Integers
from solver.questions.odds.distributions import Distribution, random_bits
from solver.uncertainty.costs import UncertainCosts

#: The steps of an exact grid in one spread, and the fewest that a common grid may have there.
_STEPS, _FEWEST_STEPS = 2**24, 2**12
#: Keeps the square of a spread over its cost within a float.
_MOST_VARIATION = 2**300


class _Grid(NamedTuple):
    """An edge costs ``base + stride·trunc(steps·error)``, in units of which ``scale`` make 1."""

    scale: Fraction
    base: Integers
    steps: Floats
    #: None for 1.
    stride: Integers | None


class DrawnCosts:
    """``streams`` says which random error each edge takes, where edges share them.

    Rounding may part two tied routes that share their errors, so those take an exact grid. With
    ``may_round`` they do so only where it fits an int64, since wider integers are far slower.
    """

    sampled = True

    def __init__(
        self,
        costs: UncertainCosts,
        level: Fraction,
        distribution: Distribution,
        streams: Indices | None,
        count: int,
        seed: int,
        *,
        may_round: bool = False,
    ) -> None:
        self.count = count
        self._distribution, self._streams, self._seed = distribution, streams, seed
        per_uncertainty = level / costs.unit
        edges = len(costs.cost.units)
        least, most = np.full(edges, -distribution.reach), np.full(edges, distribution.reach)
        uncertainty = costs.uncertainty.units
        if distribution.skew:
            # A cost that is never negative and has a mean of 0 is always 0.
            uncertainty = np.where(costs.cost.units > 0, uncertainty, 0)
            self._variation = _variation(costs.cost.units, uncertainty, per_uncertainty)
            least, most = (distribution.skew(ends, self._variation) for ends in (least, most))
        reach = int(max(most.max(), distribution.reach)) + 1
        rounds = streams is None or (may_round and not _fits(costs, per_uncertainty, reach))
        common = rounds and _common_grid(costs, uncertainty, per_uncertainty, reach)
        self._grid = common or _exact_grid(costs, uncertainty, per_uncertainty, reach)
        self.scale, self.usual = self._grid.scale, self._grid.base
        self.lowest, self.highest = (self._on_grid(ends, slice(None)) for ends in (least, most))

    def costs(self, sets: range, edges: Indices) -> Integers:
        streams = edges if self._streams is None else self._streams[edges]
        errors = self._distribution.variates(random_bits(self._seed, sets, streams))
        if self._distribution.skew:
            errors = self._distribution.skew(errors, self._variation[edges])
        return self._on_grid(errors, edges)

    def _on_grid(self, errors: Floats, edges: Indices | slice) -> Integers:
        _, base, steps, stride = self._grid
        errors *= steps[edges]
        costs: Integers = errors.astype(np.int64)
        if stride is not None:
            costs = costs * stride[edges]
        costs += base[edges]
        return np.maximum(costs, 0, out=costs)


def _fits(costs: UncertainCosts, per_uncertainty: Fraction, reach: int) -> bool:
    """Whether the exact grid fits an int64."""
    most = per_uncertainty.denominator * (costs.most_cost + 1)
    most += max(per_uncertainty.numerator, 1) * reach * (costs.most_uncertainty + 1)
    return most * _STEPS < ROOM


def _exact_grid(
    costs: UncertainCosts, uncertainty: Integers, per_uncertainty: Fraction, reach: int
) -> _Grid:
    """Only the error is rounded. It takes wide integers where the costs have many digits."""
    above, below = per_uncertainty.numerator, per_uncertainty.denominator * _STEPS
    kind = np.int64 if _fits(costs, per_uncertainty, reach) else object
    return _Grid(
        Fraction(costs.cost.scale * below),
        costs.cost.units.astype(kind) * below,
        np.full(len(uncertainty), float(_STEPS)),
        uncertainty.astype(kind) * above,
    )


def _common_grid(
    costs: UncertainCosts, uncertainty: Integers, per_uncertainty: Fraction, reach: int
) -> _Grid | None:
    """The finest that fits an int64, unless it would blur an error or move a certain cost."""
    cost = costs.cost.units
    most = costs.most_cost + per_uncertainty * reach * costs.most_uncertainty
    shift = (ROOM - 1).bit_length() - (int(most) + 1).bit_length()
    factor = Fraction(2) ** shift
    uncertain = (uncertainty > 0) & bool(per_uncertainty)
    if shift < 0 and cost[~uncertain].any():
        return None
    steps = np.zeros(len(cost))
    if uncertain.any():
        least = int(uncertainty[uncertain].min())
        if (fewest := least * per_uncertainty * factor) < _FEWEST_STEPS:
            return None
        # One step less makes up for the rounding of the base, so no cost leaves its interval.
        steps[uncertain] = uncertainty[uncertain] / least * float(fewest) - 1
    base = cost << shift if shift >= 0 else cost >> -shift
    return _Grid(costs.cost.scale * factor, base.astype(np.int64), steps, None)


def _variation(cost: Integers, uncertainty: Integers, per_uncertainty: Fraction) -> Floats:
    """Each edge's spread over its cost."""
    above, below = per_uncertainty.numerator, per_uncertainty.denominator
    if object in (cost.dtype, uncertainty.dtype) or max(above, below) > _MOST_VARIATION:
        costs = np.maximum(cost, 1).astype(object) * below
        ratios = np.minimum(uncertainty.astype(object) * above, costs * _MOST_VARIATION) / costs
    else:
        ratios = uncertainty / np.maximum(cost, 1) * (above / below)
    variation: Floats = np.maximum(ratios.astype(float), 1 / _MOST_VARIATION)
    return variation
