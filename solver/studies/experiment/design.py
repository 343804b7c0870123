"""What an experiment runs: its instances, its settings of NSGA-II, and its seeds."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple, TypeAlias

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.instances.generate import check_cost_range, check_digraph
from solver.methods.params import Nsga2Params

MAX_RUNS = 1_000_000

#: Instances that are scored together: random ones by nodes and density, a user's own by index.
Group: TypeAlias = tuple[int, float] | int


class Recipe(NamedTuple):
    """A random digraph. ``ordinal`` tells it from the others of its kind."""

    nodes: int
    density: float
    cost_range: tuple[int, int]
    ordinal: int


@dataclass(frozen=True)
class Given:
    """A user's own instance."""

    graph: Graph
    source: str | None = None
    target: str | None = None


class Trial(NamedTuple):
    """One run of NSGA-II. Each of these counts from 0."""

    instance: int
    setting: int
    repeat: int


@dataclass(frozen=True)
class Design:
    """Every setting runs ``repeats`` times on every instance."""

    instances: Sequence[Recipe | Given]
    settings: Sequence[Nsga2Params]
    repeats: int = 1
    errors: str = "absolute"
    seed: int = 0

    def __post_init__(self) -> None:
        _check_count(self.repeats, "repeats")
        if self.count > MAX_RUNS:
            raise InputError(f"{self.count:,} runs pass the limit of {MAX_RUNS:,}. Ask for fewer.")

    @property
    def count(self) -> int:
        return len(self.instances) * len(self.settings) * self.repeats

    @property
    def has_several_groups(self) -> bool:
        return self.group_of(0) != self.group_of(len(self.instances) - 1)

    @cached_property
    def credits(self) -> list[str]:
        """The notices that outputs made from these instances must carry."""
        graphs = (case.graph for case in self.instances if isinstance(case, Given))
        return list(dict.fromkeys(graph.credit for graph in graphs if graph.credit))

    def group_of(self, instance: int) -> Group:
        case = self.instances[instance]
        return (case.nodes, case.density) if isinstance(case, Recipe) else instance

    def trials(self) -> Iterator[Trial]:
        counts = len(self.instances), len(self.settings), self.repeats
        return map(Trial._make, product(*map(range, counts)))

    def seed_for(self, instance: int, purpose: str, attempt: int) -> int:
        """It depends on no other instance, so a larger study holds the smaller one's runs."""
        case = self.instances[instance]
        key = tuple(case) if isinstance(case, Recipe) else case.graph.name
        digest = hashlib.sha256(repr((self.seed, key, purpose, attempt)).encode()).digest()
        return int.from_bytes(digest[:4])


def recipes(
    count: int,
    sizes: Sequence[int],
    densities: Sequence[float],
    cost_ranges: Sequence[tuple[int, int]],
) -> list[Recipe]:
    """``count`` instances for each size and density, shared evenly among the cost ranges."""
    _check_count(count, "instances")
    for nodes, density in product(sizes, densities):
        check_digraph(nodes, density, "nodes")
    for cost_range in cost_ranges:
        check_cost_range(cost_range)
    return [
        Recipe(nodes, density, cost_range, ordinal)
        for nodes, density in product(sizes, densities)
        for place, cost_range in enumerate(cost_ranges)
        for ordinal in range(len(range(place, count, len(cost_ranges))))
    ]


def _check_count(count: int, option: str) -> None:
    if not 1 <= count <= MAX_RUNS:
        raise InputError(f"`{option}={count}` is out of range. Give 1 to {MAX_RUNS:,}.", option)
