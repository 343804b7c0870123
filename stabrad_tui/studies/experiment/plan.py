"""From an experiment's flags to its design."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import TypeVar

from solver import Graph, InputError, Nsga2Params
from solver.studies.experiment import scores
from solver.studies.experiment.design import Design, Given, Recipe, recipes
from stabrad_tui.options.declaration import flag_of
from stabrad_tui.options.settings import DEFAULTS, READING, Settings, split_cost_range
from stabrad_tui.runtime import job
from stabrad_tui.studies.study import given_flags

T = TypeVar("T")

#: The paper's values, as they would be typed.
PAPER: dict[str, str] = {
    "nodes": str(scores.PAPER_NODES),
    "density": str(scores.PAPER_DENSITY),
    "cost_range": ",".join(f"{low}:{high}" for low, high in scores.PAPER_COST_RANGES),
    "generations": ",".join(map(str, scores.PAPER_HITS)),
    **{name: DEFAULTS[name] for name in ("variant", "crossover", "mutation")},
}
_ONLY_FOR_FILES = (*READING, "source", "target")


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A field holds what was typed for its flag, each time that it was given."""

    settings: Settings = field(default_factory=Settings)
    paths: Sequence[str] = ()
    #: Instead of files: the network that ``settings`` stands for, already loaded.
    graph: Graph | None = None
    instances: int | None = None
    nodes: Sequence[str] | None = None
    density: Sequence[str] | None = None
    cost_range: Sequence[str] | None = None
    generations: Sequence[str] | None = None
    variant: Sequence[str] | None = None
    crossover: Sequence[str] | None = None
    mutation: Sequence[str] | None = None
    repeats: int = 1
    seed: int = 0

    def own_files(self) -> list[Settings]:
        if self.graph is not None:
            return [self.settings]
        return [replace(self.settings, file=path) for path in self.paths]

    def design(self) -> Design:
        params = self._params()
        cases = self._given() if self.own_files() else self._recipes()
        return Design(cases, params, self.repeats, self.settings.error_model().name, self.seed)

    def flags(self) -> dict[str, str]:
        """What decides the rows, spelt one way however it was typed."""
        params = self._params()
        values: dict[str, Iterable[object]] = {
            "seed": [self.seed],
            "repeats": [self.repeats],
            "variant": (each.variant for each in params),
            "generations": (each.generations for each in params),
            "crossover": (shares_text(each.crossover) for each in params),
            "mutation": (shares_text(each.mutation) for each in params),
        }
        if not self.own_files():
            values["instances"] = [self._count]
            values["nodes"] = self._values("nodes", int)
            values["density"] = self._values("density", float)
            values["cost_range"] = (
                f"{a}:{b}" for a, b in self._values("cost_range", split_cost_range)
            )
        flags = {flag_of(k): " ".join(dict.fromkeys(map(str, v))) for k, v in values.items()}
        names = "source", "target", "errors", "population"
        return flags | given_flags(self.settings, *names, has_file=bool(self.own_files()))

    @property
    def _count(self) -> int:
        return scores.PAPER_INSTANCES if self.instances is None else self.instances

    def _params(self) -> list[Nsga2Params]:
        choices = product(
            self._values("variant", str),
            self.crossover or [PAPER["crossover"]],
            self.mutation or [PAPER["mutation"]],
            self._values("generations", int),
        )
        settings = (
            replace(self.settings, variant=variant, crossover=mix, mutation=rate, generations=count)
            for variant, mix, rate, count in choices
        )
        return list(dict.fromkeys(each.nsga2_params() for each in settings))

    def _given(self) -> Sequence[Given]:
        for name in ("instances", "nodes", "density", "cost_range"):
            if getattr(self, name) is not None:
                raise InputError(
                    f"{flag_of(name)} applies to random instances, not to files. Leave it out.",
                    name,
                )
        own = self.own_files()
        return [Given(self.graph or job.load_graph(each), each.source, each.target) for each in own]

    def _recipes(self) -> Sequence[Recipe]:
        for name in self.settings.changed(_ONLY_FOR_FILES):
            raise InputError(
                f"{flag_of(name)} applies to files, not to random instances. Leave it out.", name
            )
        if not self.settings.error_model().built_in:
            raise InputError(
                f"A random instance has no column {self.settings.errors!r}. "
                "Use --errors absolute or relative.",
                "errors",
            )
        sizes, densities = self._values("nodes", int), self._values("density", float)
        return recipes(self._count, sizes, densities, self._values("cost_range", split_cost_range))

    def _values(self, name: str, read: Callable[[str], T]) -> list[T]:
        """The distinct values of a flag, which may be repeated and may hold commas."""
        typed = ",".join(getattr(self, name) or [PAPER[name]])
        try:
            return list(dict.fromkeys(read(word.strip()) for word in typed.split(",")))
        except ValueError:
            raise InputError(
                f"{flag_of(name)} {typed!r} cannot be read. Write it as {PAPER[name]}, with a "
                "comma between values.",
                name,
            ) from None


def shares_text(shares: Iterable[float]) -> str:
    return ",".join(str(share).removesuffix(".0") for share in shares)
