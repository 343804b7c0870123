"""Random errors, each a function of the seed, the draw and the edge alone.

So an edge's cost is the same whenever it is drawn, and need not be drawn where no search meets it.
Errors are in *spreads*: the level times the edge's uncertainty.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from solver.core.arrays import np
from solver.core.geometry import Floats

if TYPE_CHECKING:
    from numpy.typing import NDArray

Bits: TypeAlias = "NDArray[np.uint64]"

_GOLDEN_RATIO = 0x9E3779B97F4A7C15
#: How a normal variate's 64 bits are shared out. Its radius cannot pass ``_LONGEST_RADIUS``.
_RADIUS_BITS, _ANGLE_BITS = 46, 18
_LONGEST_RADIUS = math.sqrt(2 * math.log(2) * (_RADIUS_BITS + 1)) + 0.001


class Distribution(NamedTuple):
    #: Variates about 0, none of them past ``reach``.
    variates: Callable[[Bits], Floats]
    reach: float
    #: Turns variates into errors, given each edge's spread over its cost. It keeps their order.
    skew: Callable[[Floats, Floats], Floats] | None = None


def random_bits(seed: int, draws: range, streams: NDArray[np.integer]) -> Bits:
    """A row for each draw, and a column for each stream."""
    start = _mixed(np.array([seed], dtype=np.uint64) + np.uint64(_GOLDEN_RATIO))
    numbers = np.arange(draws.start, draws.stop, dtype=np.uint64)
    rows = _mixed(start + numbers * np.uint64(_GOLDEN_RATIO))
    return _mixed(rows[:, None] + streams.astype(np.uint64) * np.uint64(_GOLDEN_RATIO))


def _mixed(bits: Bits) -> Bits:
    """SplitMix64's output function, in place."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits ^= bits >> np.uint64(shift)
        bits *= np.uint64(factor)
    bits ^= bits >> np.uint64(31)
    return bits


def _uniform(bits: Bits) -> Floats:
    return np.asarray(bits.view(np.int64) * 2.0**-63)


def _normal(bits: Bits) -> Floats:
    """By Box and Muller's method."""
    radius = (bits >> np.uint64(_ANGLE_BITS)).view(np.int64) + 0.5
    radius *= 2.0**-_RADIUS_BITS
    np.log(radius, out=radius)
    radius *= -2
    np.sqrt(radius, out=radius)
    # NumPy's cosine is several times faster in single precision, which holds every such angle.
    angle = (bits & np.uint64(2**_ANGLE_BITS - 1)).astype(np.int32).astype(np.float32) + 0.5
    radius *= np.cos(angle * np.float32(math.pi / 2**_ANGLE_BITS))
    return np.asarray(radius)


def _lognormal(normal: Floats, variation: Floats) -> Floats:
    """With the cost as its mean, and the spread as its standard deviation."""
    variance = np.log1p(variation**2)
    errors = normal * np.sqrt(variance)
    errors -= variance / 2
    np.expm1(errors, out=errors)
    errors /= variation
    return errors


DISTRIBUTIONS = {
    "uniform": Distribution(_uniform, 1.0),
    "normal": Distribution(_normal, _LONGEST_RADIUS),
    "lognormal": Distribution(_normal, _LONGEST_RADIUS, _lognormal),
}
