"""Everything that decides a run. The flags, the form and the repeatable command derive from it."""

import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

from solver import InputError, Nsga2Params
from solver.core.control import Control
from solver.core.numbers import parse_level
from solver.formats import FORMATS
from solver.instances.samples import samples
from solver.methods.choice import METHODS, check_methods
from solver.methods.params import VARIANTS
from solver.questions.odds import OddsQuestion
from solver.uncertainty.models import RELATIVE, ErrorModel, error_model
from stabrad_tui.options.declaration import Option, flag_of, option

T = TypeVar("T")

_INSTANCE, _READING, _QUESTION, _METHOD = GROUPS = ("Instance", "Reading", "Question", "Method")
_PAPER = Nsga2Params()


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A field has the name of its flag, and holds what was typed there."""

    file: str | None = option(
        None, _INSTANCE, "Network", "FILE", "A network file, or - for standard input."
    )
    sample: str | None = option(
        None,
        _INSTANCE,
        "Sample",
        "NAME",
        f"A built-in instance: {', '.join(samples())}.",
        choices=samples(),
    )
    random: int | None = option(
        None, _INSTANCE, "Nodes", "NODES", "A random digraph with this many nodes."
    )
    density: float = option(
        0.5,
        _INSTANCE,
        "Density",
        "SHARE",
        "The share of its node pairs that are edges.",
        needs=("random",),
    )
    cost_range: str = option(
        "1:100",
        _INSTANCE,
        "Cost range",
        "LOW:HIGH",
        "The range of its whole-number costs.",
        needs=("random",),
    )
    instance_seed: int = option(
        0, _INSTANCE, "Graph seed", "N", "The seed that draws it.", needs=("random",)
    )

    cost: tuple[str, ...] = option(
        (),
        _READING,
        "Cost",
        "NAME",
        "The cost: a column, hops or geometry. Two make two criteria.",
        short="-c",
        choices={"hops": "Counts the edges", "geometry": "Measures each edge's length"},
    )
    columns: str | None = option(
        None,
        _READING,
        "Columns",
        "FROM,TO",
        "The columns that hold the ends of each edge.",
        rare=True,
    )
    directed: bool | None = option(
        None,
        _READING,
        "Directed",
        None,
        "Read the edges as one-way or two-way, whatever the file says.",
        negated="--undirected",
    )
    input_format: str | None = option(
        None,
        _READING,
        "Format",
        "NAME",
        "The file's format, if its content does not tell.",
        choices=FORMATS,
        rare=True,
    )
    encoding: str | None = option(
        None, _READING, "Encoding", "NAME", "The file's encoding, such as cp1252.", rare=True
    )
    decimal: str | None = option(
        None, _READING, "Decimal", "MARK", "The decimal mark: . or ,", rare=True
    )
    sheet: str | None = option(
        None, _READING, "Sheet", "NAME", "The sheet of a workbook.", rare=True
    )
    no_edge: tuple[str, ...] = option(
        (), _READING, "No edge", "VALUE", "Costs that mean that there is no edge.", rare=True
    )
    parallel: str = option(
        "keep",
        _READING,
        "Parallel",
        "keep|cheapest",
        "What to do with parallel edges.",
        choices=("keep", "cheapest"),
        rare=True,
    )
    round: int | None = option(
        None, _READING, "Round", "DIGITS", "Round each cost to this many decimals.", rare=True
    )
    coordinates: str | None = option(
        None, _READING, "Coordinates", "FILE", "A table of the nodes' positions.", rare=True
    )
    profile: str | None = option(
        None,
        _READING,
        "Profile",
        "car|bike|foot",
        "Who travels, on OpenStreetMap data. By default a car.",
        choices=("car", "bike", "foot"),
    )
    rules: str | None = option(
        None,
        _READING,
        "Rules",
        "full|basic",
        "On a map, basic ignores turn restrictions and barriers. By default full.",
        choices={
            "full": "Turn restrictions, barriers and streets for access only",
            "basic": "Only one-way streets and closed roads",
        },
        rare=True,
    )
    snap: float | None = option(
        None,
        _READING,
        "Snap",
        "METRES",
        "In a layer of lines, join loose ends within this distance. By default 0.01.",
        rare=True,
    )
    one_way: str | None = option(
        None,
        _READING,
        "One way",
        "COLUMN=WITH,AGAINST",
        "A layer's column for one-way streets, with its codes for as drawn and for against that.",
        rare=True,
    )
    layer: str | None = option(
        None, _READING, "Layer", "NAME", "The layer of a GeoPackage.", rare=True
    )

    advise: bool = option(
        False,
        _QUESTION,
        "Advice",
        None,
        "Give a verdict on the route, as stabrad route does, and not just its margin.",
    )
    source: str | None = option(
        None,
        _QUESTION,
        "Source",
        "PLACE",
        'Where the route starts: a node, a street, "A & B", an address, a name or LAT,LON.',
        short="-s",
        replaces=("route", "why_not", "tour"),
    )
    target: str | None = option(
        None,
        _QUESTION,
        "Target",
        "PLACE",
        "Where it ends.",
        short="-t",
        replaces=("route", "why_not", "tour"),
    )
    via: tuple[str, ...] = option(
        (),
        _QUESTION,
        "Via",
        "PLACE",
        "Why not by way of this place?",
        replaces=("route",),
        needs=("advise",),
    )
    route: str | None = option(
        None,
        _QUESTION,
        "Route",
        "A,B,C",
        "Analyse your own route: its nodes, or a file that lists them.",
        replaces=("source", "target", "via"),
    )
    why_not: bool = option(
        False,
        _QUESTION,
        "Why not",
        None,
        "Give the least error at which that route could be shortest.",
        needs=("route",),
    )
    tour: bool = option(
        False,
        _QUESTION,
        "Tour",
        None,
        "Ask about the best tour through all nodes.",
        replaces=("source", "target", "route", "why_not"),
        rare=True,
    )
    errors: str | None = option(
        None,
        _QUESTION,
        "Errors",
        "KIND",
        "absolute (the default), relative, or a column of uncertainties.",
        choices={
            "absolute": "Every cost may be off by the same amount",
            "relative": "Every cost may be off by the same share of itself",
        },
        replaces=("at", "odds", "groups"),
    )
    groups: str | None = option(
        None,
        _QUESTION,
        "Groups",
        "COLUMN",
        "Edges with the same text here share one relative error.",
        replaces=("errors",),
    )
    odds: str | None = option(
        None,
        _QUESTION,
        "Odds",
        "LEVEL",
        "How often is the route best, with random errors of this level?",
        replaces=("scenarios",),
    )
    draws: int | None = option(
        None,
        _QUESTION,
        "Draws",
        "N",
        "How many sets of costs to draw. By default 2,000.",
        needs=("odds", "advise"),
    )
    distribution: str = option(
        "uniform",
        _QUESTION,
        "Distribution",
        "NAME",
        "uniform, normal or lognormal.",
        needs=("odds", "advise"),
        choices={
            "uniform": "The level is the half-width",
            "normal": "The level is the standard deviation",
            "lognormal": "The same, with a long tail of delays",
        },
    )
    scenarios: tuple[str, ...] = option(
        (),
        _QUESTION,
        "Scenarios",
        "COLUMNS",
        "The odds over observed costs: columns, or patterns such as 'day_*'.",
        replaces=("odds",),
    )
    rivals: int | None = option(
        None, _QUESTION, "Rivals", "N", "List so many detours, and how long each stretch holds."
    )
    tolerances: bool = option(
        False, _QUESTION, "Tolerances", None, "Give how far each edge's cost alone may move."
    )
    at: str | None = option(
        None,
        _QUESTION,
        "At level",
        "LEVEL",
        "Give the worst-case loss at this error level: 0.05, 5% or 1/20.",
    )
    slack: str | None = option(
        None,
        _QUESTION,
        "Slack",
        "SHARE",
        "Let the route cost this much more than the best, as in 5%.",
        rare=True,
    )
    require: str | None = option(
        None,
        _QUESTION,
        "Require",
        "LEVEL",
        "Exit with 1 unless the margin is proved to reach this level.",
        rare=True,
    )

    method: tuple[str, ...] = option(
        ("exact", "nsga2"),
        _METHOD,
        "Methods",
        "NAME",
        f"One or more of {', '.join(METHODS)}.",
        short="-m",
        choices={
            "exact": "Newton steps: the true margin, and the fastest",
            "parametric": "v(ρ) up to the cap",
            "exhaustive": "Every route of a small graph, and the true front",
            "nsga2": "The paper's heuristic: an estimate from above",
        },
    )
    variant: str = option(
        _PAPER.variant,
        _METHOD,
        "Variant",
        "|".join(VARIANTS),
        "NSGA-II as published, or steered by the costs.",
        choices=VARIANTS,
    )
    population: int | None = option(
        None,
        _METHOD,
        "Population",
        "N",
        "NSGA-II's population. By default the node count, at most 200.",
    )
    generations: int = option(
        _PAPER.generations, _METHOD, "Generations", "N", "How many generations it runs."
    )
    crossover: str = option(
        ",".join(map(str, _PAPER.crossover)),
        _METHOD,
        "Crossover",
        "ONTE,OE,ON",
        "The shares of its three crossovers.",
    )
    mutation: str = option(
        ",".join(map(str, _PAPER.mutation)),
        _METHOD,
        "Mutation",
        "START,RISE",
        "Its mutation probability at the start, and the rise to the end.",
    )
    seed: int | None = option(
        None,
        _METHOD,
        "Seed",
        "N",
        "Repeats NSGA-II and the odds. By default a fresh one, which is reported.",
    )
    time_limit: float | None = option(
        None,
        _METHOD,
        "Time limit",
        "SECONDS",
        "Stop after this long, with the bounds found so far.",
        rare=True,
    )

    def check(self) -> None:
        """Refuse what is wrong whatever the graph, so that nobody waits for a big file first."""
        chosen = [name for name in ("file", "sample", "random") if getattr(self, name) is not None]
        if len(chosen) > 1:
            raise InputError("Give only one of a file, `sample` and `random`.", chosen[-1])
        for name in self.changed():
            needs = OPTIONS[name].needs
            if needs and not self.changed(needs):
                wanted = " or ".join(f"`{other}`" for other in needs if other != "advise")
                raise InputError(
                    f"`{name}` applies only to {wanted or 'advice'}. Leave it out.", name
                )
        for name, value in self.changed(READING if self.random is not None else ()).items():
            shown = f"{name}={value}" if isinstance(value, bool) else name
            raise InputError(f"`{shown}` applies to a file, not to `random`. Leave it out.", name)
        for name in ("slack", "at", "require"):
            if (text := getattr(self, name)) is not None:
                parse_level(text, name)
        Control(time_limit=self.time_limit)
        if self.odds is not None or self.advise:
            OddsQuestion(self.odds or 0, self.draws, self.distribution, self.seed)
        self.error_model()
        check_methods(self.method)
        self.nsga2_params()

    def changed(self, names: Iterable[str] | None = None) -> dict[str, Any]:
        """Those of the named fields, or of all, that differ from their defaults."""
        names = DEFAULTS if names is None else names
        return {name: value for name in names if (value := getattr(self, name)) != DEFAULTS[name]}

    def with_values(self, **values: Any) -> "Settings":
        """With these values, and without those that they replace or leave pointless.

        >>> Settings(route="a,b", why_not=True).with_values(route=None).why_not
        False
        """
        new = [name for name, value in values.items() if value and value != getattr(self, name)]
        replaced = {other: DEFAULTS[other] for name in new for other in OPTIONS[name].replaces}
        settings = replace(self, **replaced | values)
        for name in settings.changed().keys() - values:
            if OPTIONS[name].needs and not settings.changed(OPTIONS[name].needs):
                settings = replace(settings, **{name: DEFAULTS[name]})
        return settings

    def other_question(self, before: "Settings | None") -> "Settings":
        """Advice in place of the paper's question or the reverse, for the same trip.

        A level means another thing in each, so each gets back what it had ``before``. Errors from
        the user's own data hold for both.
        """
        names = (*INSTANCE, *READING, *_TRIP, *(name for name in METHOD if name != "seed"))
        shared = {name: getattr(self, name) for name in names}
        if self.groups or not self.error_model().built_in:
            shared |= {"errors": self.errors, "groups": self.groups}
        if before is None or before.advise == self.advise:
            before = Settings(advise=not self.advise)
        return before.with_values(**shared)

    @property
    def is_papers(self) -> bool:
        """Whether the network is the paper's example, or one of its two random families."""
        built_in = self.file is None and self.random is None
        return built_in and (self.sample or "paper").startswith(("paper", "random-"))

    def instance(self) -> "Settings":
        """Only what decides the graph: where two of these are equal, one load serves both."""
        return replace(Settings(), **self.changed(INSTANCE + LOADING))

    def error_model(self) -> ErrorModel:
        return error_model(self.errors or (RELATIVE.name if self.advise else None), self.groups)

    def doubtful_shares(self) -> dict[str, str]:
        """The levels that were typed with %, though nothing asked for relative errors."""
        if self.errors or self.groups or self.advise:
            return {}
        levels = self.changed(("at", "odds", "require"))
        return {name: text for name, text in levels.items() if text.strip().endswith("%")}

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
        names = ROUTE_OPTIONS if self.advise else None
        flags = (flag_words(name, value) for name, value in self.changed(names).items())
        return [*["route"] * self.advise, *(word for words in flags for word in words)]

    def command(self) -> str:
        """The headless command, quoted for a shell."""
        return " ".join(map(_shell_word, ["stabrad", *self.arguments(), "--no-ui"]))


DEFAULTS: dict[str, Any] = {item.name: item.default for item in fields(Settings)}
OPTIONS: dict[str, Option] = {item.name: item.metadata["option"] for item in fields(Settings)}
INSTANCE, READING, QUESTION, METHOD = (
    tuple(name for name, each in OPTIONS.items() if each.group == group) for group in GROUPS
)
#: The arguments of ``advise``, and the questions that only it takes.
ADVISING = (
    *("source", "target", "via", "route", "errors", "groups", "odds", "draws", "distribution"),
    *("scenarios", "rivals", "at", "seed", "time_limit"),
)
ADVICE_ONLY = ("advise", "via")
#: All that ``stabrad route`` takes.
ROUTE_OPTIONS = (*INSTANCE, *READING, *ADVISING, "require")
#: The help of those that mean something else in advice.
ADVICE_HELP = {
    "route": "Your own route: its nodes, or a file that lists them. If it loses, you are told why.",
    "errors": "relative (the default), absolute, or a column of uncertainties.",
    "odds": "How far each road may be off. By default 20%.",
    "draws": "How many sets of costs to draw. By default 2,000, and fewer on a long trip.",
    "rivals": "How many detours to list in JSON and CSV output. By default 5.",
    "seed": "Another seed gives other draws. By default 1.",
}
#: A run that changes none of these has not said which of the two questions it asks.
ASKING = tuple(name for name in QUESTION if name not in ("source", "target"))
_TRIP = ("source", "target", "route", "scenarios", "require")
#: Two runs on one graph that agree in these have the same route and the same rivals.
POSING = ("source", "target", "route", "tour", "errors", "groups", "slack")
#: The arguments of ``load``. The scenarios are one, since their mean may be the cost.
LOADING = (*READING, "scenarios")


def split_numbers(text: str, option: str, example: str, kind: Callable[[str], T]) -> list[T]:
    """As many numbers as ``example`` has, split as it is."""
    separator = ":" if ":" in example else ","
    parts = text.split(separator)
    if len(parts) == len(example.split(separator)):
        try:
            return list(map(kind, parts))
        except ValueError:
            pass
    raise InputError(f"`{option}={text!r}` cannot be read. Write it as {example}.", option)


def split_cost_range(text: str) -> tuple[int, int]:
    low, high = split_numbers(text, "cost_range", "1:100", int)
    return low, high


def flag_words(name: str, value: Any) -> list[str]:
    if name == "file":
        return [f"./{value}" if value.startswith("-") and value != "-" else value]
    if isinstance(value, bool):
        negated = name in OPTIONS and not value and OPTIONS[name].negated
        return [negated or flag_of(name)]
    values = value if isinstance(value, tuple) else (value,)
    return [word for each in values for word in (flag_of(name), str(each))]


def _shell_word(word: str) -> str:
    r"""A control character is spelt out, since a terminal would obey it when it is pasted.

    >>> print(_shell_word("a\x1b'b"))
    $'a\033\047b'
    """
    if word.isprintable():
        return shlex.quote(word)

    def spelt(character: str) -> str:
        if character.isprintable() and character not in "\\'!":
            return character
        return "".join(f"\\{byte:03o}" for byte in character.encode("utf-8", "surrogateescape"))

    return f"$'{''.join(map(spelt, word))}'"
