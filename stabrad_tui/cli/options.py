"""The flags that make up ``Settings``, declared once for every command that takes them."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Annotated, Any

import typer

from solver.analysis import METHODS
from solver.formats import FORMATS
from solver.methods.nsga2.params import VARIANTS
from solver.samples import samples
from stabrad_tui.settings import DEFAULTS, INSTANCE, METHOD, QUESTION, READING, Settings, flag_of

_PANELS = {"Instance": INSTANCE, "Reading": READING, "Question": QUESTION, "Method": METHOD}
_SHORT_FLAGS = {"cost": "-c", "source": "-s", "target": "-t", "method": "-m"}

#: For each field: what stands for its value in the help, and the help.
HELP: dict[str, tuple[str | None, str]] = {
    "file": ("FILE", "A network file, or - for standard input."),
    "sample": ("NAME", f"A built-in instance: {', '.join(samples())}."),
    "random": ("NODES", "A random digraph with this many nodes."),
    "density": ("SHARE", "The share of its node pairs that are edges."),
    "cost_range": ("LOW:HIGH", "The range of its whole-number costs."),
    "instance_seed": ("N", "The seed that draws it."),
    "cost": ("NAME", "The cost column; hops counts edges. Repeat it for several criteria."),
    "columns": ("FROM,TO", "The columns that hold the ends of each edge."),
    "directed": (None, "Read the edges as one-way or two-way, whatever the file says."),
    "input_format": ("NAME", f"The file's format: {', '.join(FORMATS)}."),
    "encoding": ("NAME", "The file's encoding, such as cp1252."),
    "decimal": ("MARK", "The decimal mark: . or ,"),
    "sheet": ("NAME", "The sheet of a workbook."),
    "no_edge": ("VALUE", "A cost that means there is no edge. May be repeated."),
    "parallel": ("keep|cheapest", "What to do with parallel edges."),
    "round": ("DIGITS", "Round each cost to this many decimals."),
    "source": ("NODE", "Where the route starts."),
    "target": ("NODE", "Where it ends."),
    "route": ("A,B,C", "Analyse your own route: its nodes, or a file that lists them."),
    "tour": (None, "Ask about the best tour through all nodes."),
    "errors": ("KIND", "absolute, relative, or the column with each edge's uncertainty."),
    "slack": ("SHARE", "Let the route cost this much more than the best, as in 5%."),
    "at": ("LEVEL", "Give the worst-case loss at this error level: 0.05, 5% or 1/20."),
    "require": ("LEVEL", "Exit with 1 unless the margin is proved to reach this level."),
    "tolerances": (None, "Give how far each edge's cost alone may move."),
    "method": ("NAME", f"{', '.join(METHODS)}. May be repeated."),
    "variant": ("|".join(VARIANTS), "NSGA-II as published, or steered by the costs."),
    "population": ("N", "NSGA-II's population. By default the node count, at most 200."),
    "generations": ("N", "How many generations it runs."),
    "crossover": ("ONTE,OE,ON", "The shares of its three crossovers."),
    "mutation": ("START,RISE", "Its mutation probability at the start, and the rise to the end."),
    "seed": ("N", "Its seed. By default a fresh one, which the result reports."),
    "time_limit": ("SECONDS", "Stop after this long, with the bounds found so far."),
}

CHOICES: dict[str, Iterable[str]] = {
    "sample": samples(),
    "input_format": FORMATS,
    "parallel": ("keep", "cheapest"),
    "errors": ("absolute", "relative"),
    "method": METHODS,
    "variant": VARIANTS,
}


def option(
    *flags: str, panel: str, help: str, metavar: str | None = None, choices: Iterable[str] = ()
) -> Any:
    """A flag whose ``choices`` complete in the shell. Whoever uses the value checks it."""

    def complete(incomplete: str) -> list[str]:
        return [choice for choice in choices if choice.startswith(incomplete)]

    return typer.Option(
        *flags,
        help=help,
        metavar=metavar or "",
        rich_help_panel=panel,
        autocompletion=complete if choices else None,
    )


def output_option(
    *flags: str, help: str, metavar: str | None = None, choices: Iterable[str] = ()
) -> Any:
    return option(*flags, panel="Output", help=help, metavar=metavar, choices=choices)


NoUi = Annotated[
    bool, output_option("--no-ui", help="Print the result instead of opening the app.")
]
OutputFile = Annotated[
    str | None, output_option("-o", "--output", metavar="FILE", help="Write the result here.")
]
Ascii = Annotated[bool, output_option("--ascii", help="Draw with ASCII only.")]
Quiet = Annotated[bool, output_option("--quiet", help="Show no progress and no warnings.")]


def takes_settings(*names: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the flags of these fields, which it receives first, as ``Settings``."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def with_settings(**values: Any) -> None:
            given = {name: value for name in names if (value := values.pop(name)) is not None}
            given |= {
                name: tuple(value) for name, value in given.items() if isinstance(value, list)
            }
            command(Settings(**given), **values)

        own = list(inspect.signature(command).parameters.values())[1:]
        parameters = [*map(_parameter, names), *(p.replace(kind=p.KEYWORD_ONLY) for p in own)]
        with_settings.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_settings.__annotations__ = {p.name: p.annotation for p in parameters}
        return with_settings

    return decorate


def _parameter(name: str) -> inspect.Parameter:
    metavar, text = HELP[name]
    kind, default = Settings.__annotations__[name], DEFAULTS[name]
    if isinstance(default, tuple):
        kind, default = list[str] | None, list(default) or None
    if name == "file":
        declaration = typer.Argument(metavar=metavar, help=text)
    else:
        flag = "--directed/--undirected" if name == "directed" else flag_of(name)
        declaration = option(
            *filter(None, [_SHORT_FLAGS.get(name), flag]),
            panel=next(panel for panel, members in _PANELS.items() if name in members),
            help=text,
            metavar=metavar,
            choices=CHOICES.get(name, ()),
        )
    annotation = Annotated[kind, declaration]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )
