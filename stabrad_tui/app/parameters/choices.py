"""What a field offers for completion."""

import os
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from solver import Graph
from solver.instances.samples import samples
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.parameters.fields import NETWORK, RANDOM, FormField
from stabrad_tui.app.shell.prompt import Choice
from stabrad_tui.options.settings import OPTIONS

_MOST_CHOICES = 200
#: Looking further would hold up the keys. A name that is typed in full is always found.
_MOST_NODES_SEARCHED = 100_000


def fixed_choices(field: FormField, run: Run) -> list[str]:
    """All values of a field that has only a few."""
    graph, columns = run.graph, run.columns
    if field.kind is bool:
        return ["no", "yes"]
    if field.name == "cost":
        return list(dict.fromkeys([*columns, "hops"]))
    if field.name == "errors":
        costs = [column.name for column in graph.costs] if graph else []
        return [*OPTIONS["errors"].choices, *(name for name in columns if name not in costs)]
    return list(OPTIONS[field.name].choices if field.name in OPTIONS else ())


def complete(field: FormField, run: Run, text: str) -> list[Choice]:
    if field is NETWORK:
        built_in = [Choice(name, sample.about) for name, sample in samples().items()]
        built_in.append(Choice(RANDOM, "A random graph of any size, by the paper's recipe"))
        return [each for each in built_in if each.text.startswith(text)] + paths(text)
    if field.name in ("source", "target"):
        return _nodes(run.graph, text) if run.graph else []
    if field.name == "route":
        return paths(text) if text else []
    choices = [
        Choice(name, OPTIONS[field.name].choices.get(name, ""))
        for name in fixed_choices(field, run)
    ]
    if field.kind is tuple and "," in text:
        return []
    return _matching(choices, text)


def paths(text: str) -> list[Choice]:
    """The files and folders whose paths start with the text."""
    folder, slash, start = text.rpartition("/")
    folder += slash
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:  # noqa: PTH111
            found = [
                (entry.name, entry.is_dir())
                for entry in entries
                if entry.name.startswith(start) and (start or not entry.name.startswith("."))
            ]
    except (OSError, ValueError):
        return []
    return [
        Choice(folder + name + "/" * is_folder, partial=is_folder)
        for name, is_folder in sorted(found)[:_MOST_CHOICES]
    ]


def _nodes(graph: Graph, text: str) -> list[Choice]:
    wanted = text.strip().casefold()
    names = islice(chain(graph.nodes.aliases, map(str, graph.nodes)), _MOST_NODES_SEARCHED)
    whole = [text] if graph.nodes.index_of(text) is not None else []
    holding: Iterator[str] = (name for name in names if wanted in name.casefold())
    found = dict.fromkeys([*whole, *islice(holding, 10 * _MOST_CHOICES)])
    return _matching(map(Choice, found), wanted)[:_MOST_CHOICES]


def _matching(choices: Iterable[Choice], text: str) -> list[Choice]:
    """Those that hold the text, and first those that start with it."""
    text = text.casefold()
    holding = [choice for choice in choices if text in choice.text.casefold()]
    return sorted(holding, key=lambda choice: not choice.text.casefold().startswith(text))
