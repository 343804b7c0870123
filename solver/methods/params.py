"""The parameters of NSGA-II."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral

from solver.core.errors import InputError, listing
from solver.core.numbers import exact

VARIANTS = ("paper", "guided")
MAX_DEFAULT_POPULATION = 200
MAX_POPULATION = 10_000
MAX_GENERATIONS = 1_000_000
MAX_SEED = 2**64 - 1
#: Lets three floats of 1/3 count as summing to 1.
_ROUNDING = Fraction(1, 10**9)


@dataclass(frozen=True, kw_only=True)
class Nsga2Params:
    """The defaults are the paper's. A value out of range raises ``InputError``.

    >>> Nsga2Params(crossover=[1, 0, 0]).crossover
    (1.0, 0.0, 0.0)
    """

    variant: str = "paper"
    #: None for the node count, at most 200.
    population: int | None = None
    generations: int = 20
    #: The shares of the ONTE, OE and ON crossovers.
    crossover: tuple[float, float, float] = (0.5, 0.3, 0.2)
    #: The mutation probability at the start, and its rise over the whole run.
    mutation: tuple[float, float] = (0.05, 0.45)
    #: None for a fresh one, which the result reports.
    seed: int | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.variant, str) or self.variant not in VARIANTS:
            raise InputError(
                f"There is no `variant={self.variant!r}`. Use {listing(VARIANTS)}.", "variant"
            )
        # Plain ints and tuples of floats, so that equal parameters compare and print alike.
        plain = vars(self)
        if self.population is not None:
            plain["population"] = whole_number(self.population, "population", 2, MAX_POPULATION)
        plain["generations"] = whole_number(self.generations, "generations", 0, MAX_GENERATIONS)
        plain["crossover"] = _crossover(self.crossover)
        plain["mutation"] = _mutation(self.mutation)
        if self.seed is not None:
            plain["seed"] = whole_number(self.seed, "seed", 0, MAX_SEED)


def whole_number(value: object, option: str, least: int, most: int) -> int:
    advice = f"Give a whole number from {least} to {most:,}."
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"`{option}={value!r}` is not a whole number. {advice}", option)
    if not least <= int(value) <= most:
        raise InputError(f"`{option}={value}` is out of range. {advice}", option)
    return int(value)


def _crossover(value: object) -> tuple[float, ...]:
    advice = "Give the shares of ONTE, OE and ON, each from 0 to 1 with a sum of 1: 0.5,0.3,0.2."
    shares = _probabilities(value, "crossover", 3, advice)
    if not 1 - _ROUNDING <= sum(shares) <= 1 + _ROUNDING:
        raise InputError(
            f"{_typed('crossover', shares)} sums to {float(sum(shares))}. {advice}", "crossover"
        )
    return tuple(map(float, shares))


def _mutation(value: object) -> tuple[float, ...]:
    advice = "Give the first probability and its rise, each from 0 with a sum up to 1: 0.05,0.45."
    parts = _probabilities(value, "mutation", 2, advice)
    if sum(parts) > 1 + _ROUNDING:
        raise InputError(
            f"{_typed('mutation', parts)} would rise to {float(sum(parts))}. {advice}", "mutation"
        )
    return tuple(map(float, parts))


def _probabilities(value: object, option: str, count: int, advice: str) -> list[Fraction]:
    if isinstance(value, str | bytes | set | dict) or not isinstance(value, Iterable):
        raise InputError(f"`{option}={value!r}` is not {count} numbers. {advice}", option)
    items = list(value)
    given = f"`{option}={tuple(items)!r}`"
    if len(items) != count:
        raise InputError(f"{given} is not {count} numbers. {advice}", option)
    numbers = []
    for item in items:
        try:
            numbers.append(exact(item))
        except ValueError as fault:
            raise InputError(f"{given}: {item!r} {fault}. {advice}", option) from None
        if not 0 <= numbers[-1] <= 1:
            raise InputError(f"{given}: {item} is out of range. {advice}", option)
    return numbers


def _typed(option: str, numbers: Iterable[Fraction]) -> str:
    return f"`{option}={tuple(map(float, numbers))}`"
