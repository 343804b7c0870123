"""The compiled heap beside Python's."""

from heapq import heappop, heappush

import numpy as np
import pytest

from solver.core.control import Control
from solver.core.jit.runner import Kernel
from solver.core.jit.switch import Switch


def popped(keys, marks, halt):
    """Pushes each tuple, and pops one after every third."""
    heap, order = [(keys[0], 0, 0)][:0], [(keys[0], 0, 0)][:0]
    for index in range(len(keys)):
        heappush(heap, (keys[index], marks[index], -index))
        if index % 3 == 2:
            order.append(heappop(heap))
    while heap:
        order.append(heappop(heap))
    return order


@pytest.mark.parametrize("factor", [1, 10**20, 10**50])
def test_tuples_leave_in_the_same_order_even_with_ties(monkeypatch, factor):
    keys, marks = np.random.default_rng(0).integers(-9, 9, (2, 500))
    keys = keys.astype(object) * factor
    monkeypatch.setattr(Switch, "forced", True)
    compiled = Kernel(popped, compile_seconds=1, widest=256).run(
        lambda run: run(run.numbers(keys), run.indices(marks)),
        Control(),
        largest=9 * factor,
        steps=0,
    )
    assert not Switch.warnings
    assert compiled == popped(keys.tolist(), marks.tolist(), None)
