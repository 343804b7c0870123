"""A line's amounts, such as its travel time, shared among the edges that it was cut into."""

from __future__ import annotations

from dataclasses import replace
from decimal import Context, Decimal
from itertools import accumulate, pairwise

import numpy as np

from solver.core.geometry import Floats
from solver.formats.cells import Indices, Stored, TextCells
from solver.formats.network import Field
from solver.formats.values.exact import read_costs

#: A share has this many more decimals than the column, so that a short part still gets one.
_MORE_PLACES = 3
_EXACT = Context(prec=10_000)


def shared_by_length(features: Indices, lengths: Floats, field: Field) -> Field:
    """Row ``i`` is a part of ``features[i]``, in order. The shares add up to the amount exactly."""
    starts = np.flatnonzero(np.diff(features, prepend=-1, append=-1))
    values = read_costs(field.take(starts[:-1]), signed=True)
    places = values.places + _MORE_PLACES
    texts, codes = field.cells.distinct()
    cells = [texts[code] for code in codes.tolist()]
    for line, (start, stop) in enumerate(pairwise(starts.tolist())):
        if stop - start > 1 and not values.absent[line] and values.units[line] > 0:
            amount = int(values.units[line]) * 10**_MORE_PLACES
            weights = [max(round(1e6 * length), 1) for length in lengths[start:stop].tolist()]
            whole = sum(weights)
            marks = [amount * along // whole for along in accumulate(weights, initial=0)]
            cells[start:stop] = [_text(high - low, places) for low, high in pairwise(marks)]
    return replace(field, cells=TextCells.of(cells))


def _text(units: int, places: int) -> str:
    return Stored(f"{Decimal(units).scaleb(-places, _EXACT):f}")
