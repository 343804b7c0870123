"""A file with a source and a target on each line."""

import codecs
import csv
import hashlib
import io
import json
import sys
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import IO

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.formats.edges.ends import node_name
from solver.formats.tables.headers import known_ends
from solver.formats.tables.rows import SPACES, split_lines
from solver.studies.pairs.sets import Pair, Pairs

_DELIMITERS = ("\t", ";", ",", "|", SPACES)
#: It shapes the digest that stored surveys hold, so it must never change.
_PAIRS_ON_A_LINE = 1_000


class _Spool:
    """Keeps pairs on disk, since a list may be long, or a pipe. It serves one reader at a time."""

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
    try:
        with _open(graph, path) as text:
            spool = _Spool(_pairs(graph, path, text))
    except FileNotFoundError:
        raise InputError(
            f"There is no file {path!r}. Give --pairs all, zones, a number, or a file of pairs.",
            "pairs",
        ) from None
    except UnicodeError as fault:
        encoding = getattr(fault, "encoding", "UTF-16")
        raise InputError(f"{path} is not {encoding} text. Save it as UTF-8.", "pairs") from None
    except (OSError, csv.Error) as fault:
        reason = getattr(fault, "strerror", None) or fault
        raise InputError(f"Cannot read the pairs in {path!r}: {reason}.", "pairs") from None
    if not spool.count:
        raise InputError(f"{path} lists no pairs. Write SOURCE,TARGET on each line.", "pairs")
    per_source, digest = max(spool.targets.values(), default=0), spool.digest.hexdigest()
    return Pairs(spool.count, per_source, spool.stream, "listed pairs", f"sha256:{digest}")


def _open(graph: Graph, path: str) -> IO[str]:
    """UTF-16 if it says so, UTF-8 if it starts so, or else as the network's file is encoded."""
    raw = io.BufferedReader(
        io.FileIO(sys.stdin.fileno(), closefd=False)
        if path == "-"
        else io.FileIO(Path(path).expanduser()),
        2**16,
    )
    start, encoding = raw.peek(), "utf-8-sig"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:
        try:
            codecs.getincrementaldecoder("utf-8")().decode(start)
        except UnicodeDecodeError:
            encoding = graph.reading.encoding or encoding
    return io.TextIOWrapper(raw, encoding)


def _pairs(graph: Graph, path: str, text: Iterable[str]) -> Iterator[Pair]:
    lines = (
        (number, line)
        for number, line in enumerate(text, 1)
        if line.strip(",;| \t\n") and not line.startswith("# ")
    )
    if (opening := next(lines, None)) is None:
        return
    # The mark that yields most known nodes wins, since names may hold the other marks.
    delimiter = max(_DELIMITERS, key=lambda mark: _fit(graph, _cells(opening[1], mark)))
    header = _header(graph, _cells(opening[1], delimiter))
    source, target = header or (0, 1)
    for number, line in lines if header else chain([opening], lines):
        cells = _cells(line, delimiter)
        if len(cells) <= max(source, target) or not (cells[source] and cells[target]):
            raise InputError(
                f"{path}, line {number}: {line.strip()[:60]!r} is not a pair. "
                "Write SOURCE,TARGET on each line.",
                "pairs",
            )
        yield _node(graph, cells[source]), _node(graph, cells[target])


def _cells(line: str, delimiter: str) -> list[str]:
    return list(map(node_name, next(split_lines([line], delimiter))))


def _fit(graph: Graph, cells: list[str]) -> tuple[bool, bool, int]:
    return len(cells) > 1, bool(_header(graph, cells)), _known(graph, cells[:2])


def _header(graph: Graph, cells: list[str]) -> tuple[int, int] | None:
    """The columns of the two ends, if these cells name columns and not nodes."""
    ends = known_ends(cells)
    return ends[0] if ends and not _known(graph, cells) else None


def _known(graph: Graph, cells: list[str]) -> int:
    return sum(isinstance(_node(graph, cell), int) for cell in cells)


def _node(graph: Graph, name: str) -> int | str:
    """As ``Nodes.find``, without its slow search for near matches."""
    if (index := graph.nodes.index_of(name)) is not None:
        return index
    labelled = graph.nodes.aliases.get(name, ())
    return int(labelled[0]) if len(labelled) == 1 else name
