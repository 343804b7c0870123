import os
import subprocess
import sys
import threading

import numpy as np
import pytest

import solver
from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.jit.runner import Kernel
from solver.core.jit.switch import Switch


def total(values, halt):
    so_far = 0 * values[0]
    for index in range(len(values)):
        so_far += values[index]
    return so_far


def until_halted(halt):
    steps = 0
    while not halt[0]:
        steps += np.random.randint(1, 3)
    return steps


def uncompilable(values, halt):
    return sum({index: values[index] for index in range(len(values))}.values(), int("0", 10))


@pytest.mark.usefixtures("either_search")
@pytest.mark.parametrize("bits", [59, 63, 64, 200])
def test_a_kernel_gets_integers_that_are_wide_enough(bits):
    values = np.array([2**bits - 1] * 2, dtype=object)
    kernel = Kernel(total, compile_seconds=0, widest=128)
    found = kernel.run(
        lambda run: run(run.numbers(values)), Control(), largest=sum(values), steps=2
    )
    assert found == 2 ** (bits + 1) - 2


@pytest.mark.usefixtures("either_search")
def test_a_long_call_is_stopped():
    told = threading.Event()

    def work(run):
        threading.Timer(0.01, told.set).start()
        return run()

    with pytest.raises(StoppedError):
        Kernel(until_halted, 0).run(work, Control(stop=told.is_set), largest=1, steps=10**9)


def test_a_kernel_that_fails_to_compile_runs_in_python(monkeypatch):
    monkeypatch.setattr(Switch, "forced", True)
    monkeypatch.setattr(Switch, "warnings", ())
    kernel = Kernel(uncompilable, compile_seconds=0)
    found = kernel.run(lambda run: run(run.numbers(np.arange(4))), Control(), largest=6, steps=4)
    assert found == 6
    assert "run in Python" in Switch.warnings[0]


@pytest.mark.parametrize(
    ("start", "environment", "cause"),
    [
        ("", {"NUMBA_DISABLE_JIT": "1"}, "switches numba off"),
        ("sys.modules['numba'] = None", {}, "numba failed"),
    ],
)
def test_without_numba_a_run_says_so_and_gives_the_same_answer(start, environment, cause):
    script = (
        f"import sys\n{start}\nimport solver\n"
        "from solver.core.jit.switch import Switch\n"
        "from solver.instances.samples import load_sample\n"
        "Switch.forced = True\n"
        "result = solver.stability_radius(load_sample('map'), rivals=2, odds=1, tolerances=True)\n"
        "print(result.margin, *result.warnings)"
    )
    command = [sys.executable, "-c", script]
    printed = subprocess.check_output(command, env=os.environ | environment, text=True)
    assert printed.startswith("1 The searches run in Python")
    assert cause in printed


@pytest.mark.usefixtures("either_search")
def test_uncertainties_too_wide_for_an_int64_overflow_no_search():
    table = {
        "from": ["s", "s"],
        "to": ["t", "t"],
        "cost": [1, 2],
        "sd": ["0.012345678901234567", 20.5],
    }
    asked = {"errors": "sd", "rivals": 1, "odds": 1, "tolerances": True, "at": 1}
    result = solver.stability_radius(solver.from_table(table), "s", "t", **asked)
    assert result.holds == (result.margin,)
    assert 0.0487 < result.margin < 0.0488
