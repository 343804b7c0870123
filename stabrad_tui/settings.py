"""Everything that decides a run. The flags and the app's form both make one of these."""

import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

from solver import InputError, Nsga2Params
from solver.api import check_methods
from solver.numbers import parse_level

T = TypeVar("T")

INSTANCE = ("file", "sample", "random", "density", "cost_range", "instance_seed")
READING = (
    "cost",
    "columns",
    "directed",
    "input_format",
    "encoding",
    "decimal",
    "sheet",
    "no_edge",
    "parallel",
    "round",
)
QUESTION = ("source", "target", "route", "tour", "errors", "slack", "at", "require", "tolerances")
METHOD = (
    "method",
    "variant",
    "population",
    "generations",
    "crossover",
    "mutation",
    "seed",
    "time_limit",
)

_PAPER = Nsga2Params()


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A field has the name of its flag, and holds what was typed there."""

    file: str | None = None
    sample: str | None = None
    random: int | None = None
    density: float = 0.5
    cost_range: str = "1:100"
    instance_seed: int = 0

    cost: tuple[str, ...] = ()
    columns: str | None = None
    directed: bool | None = None
    input_format: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    no_edge: tuple[str, ...] = ()
    parallel: str = "keep"
    round: int | None = None

    source: str | None = None
    target: str | None = None
    route: str | None = None
    tour: bool = False
    errors: str = "absolute"
    slack: str | None = None
    at: str | None = None
    require: str | None = None
    tolerances: bool = False

    method: tuple[str, ...] = ("exact", "nsga2")
    variant: str = _PAPER.variant
    population: int | None = None
    generations: int = _PAPER.generations
    crossover: str = ",".join(map(str, _PAPER.crossover))
    mutation: str = ",".join(map(str, _PAPER.mutation))
    seed: int | None = None
    time_limit: float | None = None

    def check(self) -> None:
        """Refuse what is wrong whatever the graph, so that nobody waits for a big file first."""
        chosen = [name for name in ("file", "sample", "random") if getattr(self, name) is not None]
        if len(chosen) > 1:
            raise InputError("Give only one of a file, --sample and --random.", chosen[-1])
        if self.random is None:
            self._refuse_any(("density", "cost_range", "instance_seed"), "applies only to --random")
        else:
            self._refuse_any(READING, "applies to a file, not to --random")
        for name in ("slack", "at", "require"):
            if (text := getattr(self, name)) is not None:
                parse_level(text, name)
        check_methods(self.method)
        self.nsga2_params()

    def changed(self, names: Iterable[str] | None = None) -> dict[str, Any]:
        """Those of the named fields, or of all, that differ from their defaults."""
        names = DEFAULTS if names is None else names
        return {name: value for name in names if (value := getattr(self, name)) != DEFAULTS[name]}

    def instance(self) -> "Settings":
        """Only what decides the graph: where two of these are equal, one load serves both."""
        return replace(Settings(), **self.changed(INSTANCE + READING))

    def nsga2_params(self) -> Nsga2Params:
        onte, oe, on = split_numbers(self.crossover, "crossover", "0.5,0.3,0.2", float)
        start, rise = split_numbers(self.mutation, "mutation", "0.05,0.45", float)
        return Nsga2Params(
            variant=self.variant,
            population=self.population,
            generations=self.generations,
            crossover=(onte, oe, on),
            mutation=(start, rise),
            seed=self.seed,
        )

    def arguments(self) -> list[str]:
        """The command-line arguments that make these settings again."""
        return [word for name, value in self.changed().items() for word in _words(name, value)]

    def command(self) -> str:
        """The headless command, quoted for a shell."""
        return shlex.join(["stabrad", *self.arguments(), "--no-ui"])

    def _refuse_any(self, names: Iterable[str], reason: str) -> None:
        for name, value in self.changed(names).items():
            raise InputError(f"{_words(name, value)[0]} {reason}. Leave it out.", name)


DEFAULTS: dict[str, Any] = {item.name: item.default for item in fields(Settings)}


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def split_numbers(text: str, option: str, example: str, kind: Callable[[str], T]) -> list[T]:
    """As many numbers as ``example`` has, split as it is."""
    separator = ":" if ":" in example else ","
    parts = text.split(separator)
    if len(parts) == len(example.split(separator)):
        try:
            return list(map(kind, parts))
        except ValueError:
            pass
    raise InputError(f"{flag_of(option)} {text!r} cannot be read. Write it as {example}.", option)


def split_cost_range(text: str) -> tuple[int, int]:
    low, high = split_numbers(text, "cost_range", "1:100", int)
    return low, high


def _words(name: str, value: Any) -> list[str]:
    if name == "file":
        return [f"./{value}" if value.startswith("-") and value != "-" else value]
    if name == "directed":
        return ["--directed" if value else "--undirected"]
    if isinstance(value, bool):
        return [flag_of(name)]
    values = value if isinstance(value, tuple) else (value,)
    return [word for each in values for word in (flag_of(name), str(each))]
