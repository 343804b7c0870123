"""Networks that took long to read, kept in the user's cache folder.

What a graph reads only on demand is kept when it is first asked for: its other columns, its
gazetteer and large tables of coordinates. If such a part is missing, it is read from the file.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

from solver.core.column import Column, TextColumn
from solver.core.gazetteer import Gazetteer
from solver.core.graph import Graph
from solver.formats.assemble import locate_later
from solver.formats.assemble.columns import EdgeColumns, release_memory
from solver.formats.cache.store import Store
from solver.formats.cells import Cells
from solver.formats.coordinates.locate import DeferredGraph
from solver.formats.detect import read_network
from solver.formats.network import Links, Network
from solver.formats.source.content import Origin, is_stream
from solver.formats.source.options import Options
from solver.formats.source.progress import note

T = TypeVar("T")

SLOW_SECONDS = 1.0

_VARIABLE = "STABRAD_CACHE"
_OFF = ("off", "0", "no", "none", "false")


def through_cache(origin: Origin, options: Options, read: Callable[[], Graph]) -> Graph:
    """The graph that ``read`` makes of this file with these options."""
    if (folder := _folder()) is None or is_stream(origin.given):
        return read()
    store = Store(folder, [str(origin.path), options.as_json()])
    origin.watch_with(store.watch)
    if (state := store.get("graph")) is None:
        started = time.perf_counter()
        graph = read()
        if time.perf_counter() - started < SLOW_SECONDS or not _keep(graph, store):
            return graph
        note(
            f"{graph.name} is now kept in {folder}, so that it opens at once next time. Set "
            f"{_VARIABLE} to another folder, or to off."
        )
        # Mapped arrays take memory only as far as they are used, so this run gains too.
        if (state := store.get("graph")) is None:
            return graph
        del graph
        release_memory(len(state[0]["tails"]))
    return _Kept(origin, options, store).graph(*state)


def _folder() -> Path | None:
    chosen = os.environ.get(_VARIABLE, "")
    if chosen.lower() in _OFF:
        return None
    user = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME") or "~/.cache"
    try:
        return Path(chosen or Path(user, "stabrad", "networks")).expanduser().absolute()
    except (RuntimeError, OSError):  # There is no home, or no working folder.
        return None


def _keep(graph: Graph, store: Store) -> bool:
    # Deferred coordinates are not among the instance's own attributes.
    own = {item.name: vars(graph)[item.name] for item in fields(graph) if item.name in vars(graph)}
    columns, _ = own.pop("attributes"), own.pop("gazetteer")
    layout = {name: value for name, value in vars(columns).items() if name != "read"}
    if graph.reading.format == "osm":
        # Reading any one of an extract's columns would take as long as reading it all.
        store.put("table", _all_cells(columns.read()))
    return store.put("graph", [own, layout])


def _all_cells(network: Network) -> list[Cells]:
    return network.table.read(range(len(network.table.header)))


@dataclass(frozen=True)
class _Kept:
    """Puts a graph together again, with the ways to get what it reads on demand."""

    origin: Origin
    options: Options
    store: Store

    def graph(self, own: dict[str, Any], layout: dict[str, Any]) -> Graph:
        is_extract = own["reading"].format == "osm"
        read = cache(self._extract_table) if is_extract else self._read
        columns = _KeptColumns(read, **layout, part=self.part)
        gazetteer = partial(self.part, "gazetteer", self._gazetteer) if is_extract else None
        graph = Graph(**own, attributes=columns, gazetteer=gazetteer)
        if "coordinates" in own:
            return graph
        links = Links(
            graph.nodes, graph.tails, graph.heads, graph.two_way, columns.rows, columns.backward
        )
        locate = partial(locate_later, self._read, links)
        return DeferredGraph.of(graph, partial(self.part, "coordinates", locate))

    def part(self, name: object, read: Callable[[], T]) -> T:
        if (value := self.store.get(name)) is None:
            self.store.put(name, value := read())
        return cast(T, value)

    def _read(self) -> Network:
        return read_network(self.origin.open(self.options))

    def _extract_table(self) -> Network:
        from solver.formats.maps.osm.reader import network_of

        cells = self.part("table", lambda: _all_cells(self._read()))
        return network_of(self.origin.unread(self.options), cells, lambda _: self._read().links())

    def _gazetteer(self) -> Gazetteer:
        from solver.formats.maps.osm.extract import Extract
        from solver.formats.maps.osm.places import read_gazetteer

        return read_gazetteer(Extract(self.origin.open(self.options)))


@dataclass(frozen=True)
class _KeptColumns(EdgeColumns):
    part: Callable[[object, Callable[[], Any]], Any]

    def numbers(self, names: Sequence[str], option: str) -> list[Column]:
        read = partial(super().numbers, names, option)
        return list(self.part(["numbers", list(names), option], read))

    def texts(self, name: str, option: str) -> TextColumn:
        return cast(TextColumn, self.part(["texts", name], partial(super().texts, name, option)))
