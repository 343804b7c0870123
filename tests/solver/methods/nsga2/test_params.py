from fractions import Fraction

import numpy as np
import pytest

from solver import InputError, Nsga2Params


def test_the_defaults_are_the_papers():
    params = Nsga2Params()
    assert (params.variant, params.generations) == ("paper", 20)
    assert (params.crossover, params.mutation) == ((0.5, 0.3, 0.2), (0.05, 0.45))


def test_equal_values_of_other_types_give_equal_parameters():
    typed = Nsga2Params(population=np.int64(8), crossover=["0.5", Fraction(1, 2), 0])
    assert repr(typed) == repr(Nsga2Params(population=8, crossover=(0.5, 0.5, 0.0)))


def test_three_thirds_sum_to_1():
    assert Nsga2Params(crossover=[1 / 3] * 3).crossover == (1 / 3,) * 3


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("variant", "best", "There is no `variant='best'`"),
        ("population", 1, "`population=1` is out of range"),
        ("population", 10_001, "from 2 to 10,000"),
        ("population", 2.5, "not a whole number"),
        ("generations", -1, "`generations=-1` is out of range"),
        ("generations", True, "not a whole number"),
        ("seed", -1, "`seed=-1` is out of range"),
        ("crossover", (0.5, 0.5), "is not 3 numbers"),
        ("crossover", "1,0,0", "is not 3 numbers"),
        ("crossover", (0.5, 0.3, 0.3), "sums to 1.1"),
        ("crossover", (1.5, -0.5, 0), "1.5 is out of range"),
        ("crossover", (float("nan"), 0, 1), "not a finite number"),
        ("mutation", (0.6, 0.6), "would rise to 1.2"),
        ("mutation", 0.1, "is not 2 numbers"),
    ],
)
def test_a_bad_value_is_named(name, value, message):
    with pytest.raises(InputError, match=message):
        Nsga2Params(**{name: value})
