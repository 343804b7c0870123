"""What each reading option changed, so that none can shape a certificate's graph unseen."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, overload

import numpy as np

from solver.core.column import Column
from solver.core.errors import InputError, listing
from solver.core.graph import Graph
from solver.formats.assemble.arithmetic import differing
from solver.formats.source.options import Options

#: Assembling counts what these do. The cost is named wherever it is used.
_COUNTED = ("cost", "round", "parallel")
#: These may change an uncertainty, and leave every cost as it is.
_OF_ALL_COLUMNS = ("decimal", "sheet", "layer")
_COMPARED = ("name", "nodes", "tails", "heads", "two_way", "costs", "reading", "attributes")


def effect(options: Options, option: str, text: str) -> str:
    value = getattr(options, option)
    if isinstance(value, tuple):
        value = ",".join(value) if option == "columns" else list(value)
        value = value[0] if len(value) == 1 else value
    return f"`{option}={value!r}`: {text}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def with_effects(graph: Graph, options: Options, load: Callable[[Options], Graph]) -> Graph:
    """Add the effects that only a reading without the option can show."""
    known = graph.reading.effects
    names = [
        name
        for name in graph.reading.options
        if name not in _COUNTED and not any(text.startswith(f"`{name}=") for text in known)
    ]
    if names:
        # The graph's arrays without the graph, which would otherwise wait for the collector.
        ours = Graph(**{part: getattr(graph, part) for part in _COMPARED})
        found = _Later(known, lambda: tuple(_compared(ours, options, names, load)))
        graph.reading = replace(graph.reading, effects=found)
    return graph


def _compared(
    graph: Graph, options: Options, names: Sequence[str], load: Callable[[Options], Graph]
) -> Iterator[str]:
    for name in names:
        try:
            other = load(replace(options, **{name: getattr(Options(), name)}))
        except InputError:
            load(options)  # If this fails too, the file is at fault and not the option.
            yield effect(options, name, "without it, the file is refused")
            continue
        changes = ", ".join(_changes(graph, other))
        if not changes and name in _OF_ALL_COLUMNS:
            columns = _changed_columns(graph, other, graph.reading.columns)
            changes = f"the values of {listing(columns)} changed" if columns else ""
        if changes:
            yield effect(options, name, changes)


def _changes(graph: Graph, other: Graph) -> Iterator[str]:
    if graph.edge_count != other.edge_count:
        two_way = f"{graph.direction} edge" if graph.direction != other.direction else "edge"
        yield f"{counted(graph.edge_count, two_way)} read in place of {other.edge_count:,}"
        return
    if moved := _count_moved(graph, other):
        yield f"{counted(moved, 'edge')} with other ends"
    for ours, theirs, way in ((graph, other, "two-way"), (other, graph, "one-way")):
        if turned := int((ours.two_way & ~theirs.two_way).sum()):
            yield f"{counted(turned, 'edge')} made {way}"
    if changed := sum(int(mask.sum()) for mask in map(differing, graph.costs, other.costs)):
        yield f"{counted(changed, 'cost')} changed"
    if len(graph.nodes) == len(other.nodes) and graph.reading.format != other.reading.format:
        yield f"read as {graph.reading.format} in place of {other.reading.format}"


def _changed_columns(graph: Graph, other: Graph, names: Sequence[str]) -> list[str]:
    ours, theirs = _numbers(graph, names), _numbers(other, names)
    if ours and theirs:
        pairs = zip(names, ours, theirs, strict=True)
        return [name for name, one, twin in pairs if differing(one, twin).any()]
    if len(names) < 2:
        return list(names) if ours else []
    halves = names[: len(names) // 2], names[len(names) // 2 :]
    return [name for half in halves for name in _changed_columns(graph, other, half)]


def _numbers(graph: Graph, names: Sequence[str]) -> list[Column]:
    try:
        return graph.attributes.numbers(names, "errors") if graph.attributes else []
    except InputError:
        return []


def _count_moved(graph: Graph, other: Graph) -> int:
    same = np.array(
        [-1 if (at := other.nodes.index_of(name)) is None else at for name in graph.nodes]
    )
    return int(((same[graph.tails] != other.tails) | (same[graph.heads] != other.heads)).sum())


class _Later(Sequence[str]):
    """Effects that are found when they are first looked at, as each takes a reading of the file."""

    def __init__(self, known: Sequence[str], find: Callable[[], tuple[str, ...]]) -> None:
        self._known = tuple(known)
        self._find = find

    @cached_property
    def _all(self) -> tuple[str, ...]:
        return (*self._known, *self._find())

    def __len__(self) -> int:
        return len(self._all)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        return self._all[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple | _Later) and self._all == tuple(other)

    def __hash__(self) -> int:
        return hash(self._all)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy for another process has no file to read, so it keeps what is known so far."""
        return tuple, (vars(self).get("_all", self._known),)
