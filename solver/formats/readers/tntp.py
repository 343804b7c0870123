"""The network files of the Transportation Networks collection."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from solver.formats.edges.ends import link_ends
from solver.formats.network import Field, Links, Network
from solver.formats.source.content import Source
from solver.formats.tables.body import Body
from solver.formats.tables.headers import known_ends
from solver.formats.tables.rows import ALIGNED, SPACES, TextRows, limit_lines, split_lines

_COUNTS = ("NUMBER OF ZONES", "NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE")
_STANDARD = "init_node term_node capacity length free_flow_time b power speed toll link_type"
_USUAL_COSTS = (("freeflowtime", "freeflowtimemin", "fftt", "ffttmin", "ftime", "fft"),)


def read(source: Source) -> Network:
    limit_lines(source)
    counts: dict[str, int] = {}
    remarks: list[str] = []
    for line, text in enumerate(source.lines(), 1):
        if tag := re.match(r"\s*<([^>]*)>(.*)", text):
            if (name := " ".join(tag[1].upper().split())) in _COUNTS:
                counts[name] = source.count(tag[2].strip(), line)
        elif text.lstrip().startswith("~"):
            remarks.append(text.lstrip()[1:])
        elif text.strip() and not text.startswith("#"):
            source.limit_edges(counts.get("NUMBER OF LINKS", 0))
            return _network(source, counts, remarks, line, text)
    raise source.error("there are no links. Check that the file is complete.")


def _network(
    source: Source, counts: Mapping[str, int], remarks: Sequence[str], line: int, text: str
) -> Network:
    if text.split()[0].lower() == "origin":
        raise source.error(
            "this is a table of trips, for `demand`. Give the network, which ends in _net.tntp."
        )
    rows = _LinkRows(source, "\t" if "\t" in text.strip(" \t\n;") else SPACES, quoting=False)
    cells = next(rows.starting(line), (line, []))[1]
    names = _names(source, remarks, len(cells), line)
    table = replace(Body(rows, line, names, comment="~").table(), delimiter=SPACES)
    ends = next(iter(known_ends(names)), (0, 1))
    return Network("tntp", table, partial(_link, counts), ends, ends, _USUAL_COSTS)


class _LinkRows(TextRows):
    """Rows without the tab before them and the semicolon after."""

    def starting(self, line: int) -> Iterator[tuple[int, list[str]]]:
        for number, cells in super().starting(line):
            if "".join(cells).replace(";", "").strip():
                while not cells[0].strip():
                    del cells[0]
                while not cells[-1].strip():
                    del cells[-1]
                last = cells.pop().strip().removesuffix(";")
                yield number, [*cells, last] if last else cells

    def split_fast(
        self, line: int, header: Sequence[str], wanted: Sequence[int], comment: str
    ) -> None:
        return None


def _names(source: Source, remarks: Sequence[str], width: int, line: int) -> list[str]:
    """The last ``~`` line that has a name for each column."""
    if width < 2:
        raise source.error("a link needs at least its two nodes. Correct the line.", line)
    for remark in reversed(remarks):
        for delimiter in (ALIGNED, SPACES):
            names = next(split_lines([remark.strip(" \t\n;")], delimiter, quoting=False))
            fits = len(names) >= width if delimiter == ALIGNED else len(names) == width
            if fits and known_ends(names):
                return [name.strip() for name in names]
    standard = _STANDARD.split()
    source.warn(f"no ~ line names the {width} columns, so they were read as: {_STANDARD}.")
    return [*standard, *map(str, range(len(standard) + 1, width + 1))][:width]


def _link(counts: Mapping[str, int], fields: Sequence[Field]) -> Links:
    tails, heads = fields
    source = tails.source
    links = link_ends(tails, heads, source.options.directed is False, numbered=True)
    source.compare_count("links", counts.get("NUMBER OF LINKS"), len(links.tails))
    numbers = links.nodes.numbers
    source.compare_nodes(counts.get("NUMBER OF NODES", 0), len(numbers))
    zones = counts.get("NUMBER OF ZONES", 0)
    # Where every node is a zone, they need not be numbered from 1.
    is_zone = (numbers <= zones) | (zones >= len(numbers))
    first_through = counts.get("FIRST THRU NODE", 0)
    return replace(
        links,
        ends_only=frozenset(np.flatnonzero(numbers < first_through).tolist()),
        zones=tuple(np.flatnonzero(is_zone).tolist()),
    )
