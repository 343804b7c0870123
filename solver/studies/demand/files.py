"""Demand from a file: TNTP trips, Repetita's demands, a list, or a matrix."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.formats.detect import open_rows
from solver.formats.network import Field
from solver.formats.notation import is_whole
from solver.formats.source.content import Origin, Source
from solver.formats.source.options import Options, split_names
from solver.formats.values.exact import read_amounts
from solver.studies.demand import programs, tables
from solver.studies.demand.amounts import UNKNOWN, Entries
from solver.studies.pairs.names import node_finder

FORMATS = ("edges", "matrix")

#: The options of a network's reader, and what they are called for demand.
_RENAMED = {
    "path": "demand",
    "input_format": "demand_format",
    **{name: f"demand_{name}" for name in ("columns", "decimal", "encoding", "sheet")},
}
_OPTION = re.compile(rf"`({'|'.join(_RENAMED)})(?=[=`])")


def read_demand(graph: Graph, path: str, reading: Mapping[str, Any]) -> Entries:
    """``reading`` has the options by their names for demand."""
    given = {name: reading.get(own) for name, own in _RENAMED.items() if name != "path"}
    try:
        entries = _read(graph, path, given)
    except InputError as fault:
        raise InputError(
            _reworded(str(fault)), _RENAMED.get(fault.option or "", "demand")
        ) from None
    return entries._replace(warnings=list(map(_reworded, entries.warnings)))


def _read(graph: Graph, path: str, given: dict[str, Any]) -> Entries:
    names = given.pop("columns") or ()
    names = split_names(names) if isinstance(names, str) else list(map(str, names))
    if len(names) not in (0, 2, 3):
        raise InputError("`columns` names the columns as FROM,TO or FROM,TO,AMOUNT.", "columns")
    if given["input_format"] not in (None, *FORMATS):
        raise InputError("Give `input_format='edges'` or `input_format='matrix'`.", "input_format")
    source = Origin(path).open(Options.checked(columns=names[:2], **given))
    find = node_finder(graph)
    if programs.is_trips(source):
        listed = programs.read_trips(source)
    elif programs.is_repetita(source):
        listed = programs.read_repetita(source)
        if graph.reading.format == "repetita":
            find = _by_position(graph)
    else:
        rows, line = open_rows(source, lambda cell: find(cell) is not None)
        listed = tables.read_table(rows, line, find, next(iter(names[2:]), None))
    return _entries(source, listed, find)


def _entries(source: Source, listed: tables.Listed, find: Callable[[str], int | None]) -> Entries:
    ends = listed.sources, listed.targets
    sources, targets = (_nodes(field, find) for field in ends)
    amounts = read_amounts(listed.amounts, listed.blanks).column("demand")
    if listed.total is not None:
        programs.compare_total(source, listed.total, amounts)

    def names(row: int) -> list[str]:
        return [field.cells.text(row) for field in ends]

    return Entries(source.name, sources, targets, amounts, names, source.warnings, source.files)


def _nodes(field: Field, find: Callable[[str], int | None]) -> NDArray[np.int64]:
    texts, codes = field.cells.distinct()
    if (empty := np.array([not text.strip() for text in texts])[codes]).any():
        raise field.error(int(empty.argmax()), "is empty. Name a node, or delete the row.")
    found = [UNKNOWN if (index := find(text)) is None else index for text in texts]
    return np.array(found, dtype=np.int64)[codes]


def _by_position(graph: Graph) -> Callable[[str], int | None]:
    return lambda cell: int(cell) if is_whole(cell) and int(cell) < graph.node_count else None


def _reworded(message: str) -> str:
    message = _OPTION.sub(lambda found: f"`{_RENAMED[found[1]]}", message)
    return message.replace("there are no edges", "there is no demand")
