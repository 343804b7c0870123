"""A file with a source and a target on each line."""

import hashlib
import json
import re
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.formats.edges.ends import node_name
from solver.formats.readers.text_table import head_of
from solver.formats.source.content import Origin, Source, quoted
from solver.formats.source.options import Options
from solver.formats.tables.body import is_comment
from solver.formats.tables.header_row import named_header
from solver.formats.tables.headers import known_ends
from solver.problems.paths.places.positions import is_position
from solver.studies.pairs.names import PlaceFinder, split_rows
from solver.studies.pairs.sets import Pair, Pairs

_ADVICE = "Write SOURCE,TARGET on each line."
#: A sentence that names an option of the network, which is no help with the pairs.
_REMEDY = re.compile(r"(?<=\. )[A-Z][^.]*`(encoding|sheet)[=`].*")
#: What may be the first of the two numbers of a position.
_HALF = re.compile(r"(@|geo:)?-?[\d.]+")
#: It shapes the digest that stored surveys hold, so it must never change.
_PAIRS_ON_A_LINE = 1_000


class _Spool:
    """Keeps pairs on disk, since a list may be long. It serves one reader at a time."""

    def __init__(self, pairs: Iterator[Pair]) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self.digest, self.count = hashlib.sha256(), 0
        self.targets: Counter[int] = Counter()
        while some := list(islice(pairs, _PAIRS_ON_A_LINE)):
            line = json.dumps(some).encode() + b"\n"
            self._file.write(line)
            self.digest.update(line)
            self.count += len(some)
            self.targets.update(source for source, _ in some if isinstance(source, int))
        self._file.flush()

    def stream(self) -> Iterator[Pair]:
        self._file.seek(0)
        for line in self._file:
            yield from map(tuple, json.loads(line))


def read_pairs(graph: Graph, path: str) -> Pairs:
    """Read and check the whole list now, so that a fault in it costs no work."""
    if path != "-" and not Path(path).expanduser().exists():
        raise InputError(
            f"There is no file {path!r}. `pairs` takes all, zones, a number, or a file of pairs.",
            "pairs",
        )
    try:
        source, find = _open(graph, path), PlaceFinder(graph)
        spool = _Spool(_pairs(graph, source, find))
    except InputError as fault:
        raise InputError(_reworded(str(fault)), "pairs") from None
    if not spool.count:
        raise InputError(f"{path} lists no pairs. {_ADVICE}", "pairs")
    return Pairs(
        *(spool.count, max(spool.targets.values(), default=0), len(spool.targets), spool.stream),
        "listed pairs",
        f"sha256:{spool.digest.hexdigest()}",
        (*map(_reworded, source.warnings), *find.warnings),
        is_listed=True,
    )


def _open(graph: Graph, path: str) -> Source:
    """Text that is not Unicode is taken to be encoded as the network's file is."""
    source, encoding = Origin(path).open(Options()), graph.reading.encoding
    if encoding and not encoding.startswith("utf") and b"\0" not in source.raw:
        with suppress(UnicodeDecodeError):
            source.raw.decode()
            return source
        source.options = replace(source.options, encoding=encoding)
    return source


def _pairs(graph: Graph, source: Source, find: PlaceFinder) -> Iterator[Pair]:
    def end(cell: str) -> int | str:
        return node_name(cell) if (index := find(cell)) is None else index

    rows, line = split_rows(source, find.node, PlaceFinder(graph))
    header, ends, width = named_header(head_of(rows, line), ()), (0, 1), 2
    # Nodes may be called u and v.
    if header and all(find.node(cell) is None for cell in header.cells):
        line, ends, width = header.line + 1, known_ends(header.cells)[0], len(header.cells)
    for number, cells in rows.stripped(line):
        if not any(cells) or is_comment(cells):
            continue
        if len(cells) > width:
            cells = _rejoined(graph, cells, find)
        if len(cells) <= max(ends) or not (cells[ends[0]] and cells[ends[1]]):
            text = quoted(rows.delimiter.join(cells))
            raise source.error(f"{text} is not a pair. {_ADVICE}", rows.place(number))
        yield end(cells[ends[0]]), end(cells[ends[1]])


def _rejoined(graph: Graph, cells: list[str], find: PlaceFinder) -> list[str]:
    """With each position in one cell again, where a comma without quotes has cut it in two."""
    joined = cells[:1]
    for cell in cells[1:]:
        whole = f"{joined[-1]},{cell}"
        is_half = _HALF.fullmatch(joined[-1]) and find.node(joined[-1]) is None
        if is_half and is_position(graph, whole):
            joined[-1] = whole
        else:
            joined.append(cell)
    return joined


def _reworded(message: str) -> str:
    return _REMEDY.sub("To be sure, save the pairs as a CSV file in UTF-8.", message)
