import sys
import threading
from itertools import count

import pytest

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.interruptible import run_abandonable
from solver.core.jit import cache, switch


@pytest.fixture
def seconds_until_on(monkeypatch):
    """Of work in Python, a second at a time, in a process without numba."""
    monkeypatch.delitem(sys.modules, "numba.np.arrayobj", raising=False)
    monkeypatch.setattr(switch.time, "thread_time", count().__next__)

    def measure(cached, ahead=0):
        monkeypatch.setattr(cache, "holds", lambda module: cached)
        family = switch.Switch("kernels", compile_seconds=4)
        seconds = 0
        while not family.pays(ahead):
            with family.in_python():
                seconds += 1
        assert family.pays()
        return seconds

    return measure


def test_python_runs_until_it_has_paid_for_loading_or_compiling(seconds_until_on):
    assert (seconds_until_on(cached=True), seconds_until_on(cached=False)) == (1, 5)


def test_work_that_is_known_to_be_long_is_compiled_sooner(seconds_until_on):
    assert seconds_until_on(cached=True, ahead=3) == 0
    assert seconds_until_on(cached=False, ahead=3) == 2


def test_a_stop_ends_the_wait_for_work_that_goes_on():
    release = threading.Event()
    with pytest.raises(StoppedError):
        run_abandonable(release.wait, Control(stop=lambda: True))
    release.set()


def test_short_work_is_finished_even_after_a_stop():
    assert run_abandonable(lambda: 7, Control(stop=lambda: True)) == 7
