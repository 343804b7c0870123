"""Which reader a file needs."""

from __future__ import annotations

import re
from importlib import import_module
from typing import cast

from solver.formats.network import Network
from solver.formats.source.compression import ZIP_MARK
from solver.formats.source.content import Source

_READERS = {
    "edges": "text_table",
    "matrix": "text_table",
    "json": "node_link",
    "mtx": "matrix_market",
    "tsplib": "tsplib.reader",
}
_WORKBOOK_MARKS = (ZIP_MARK, b"\xd0\xcf\x11\xe0")
_HEAD_BYTES = 2**16

#: What only this format writes near its start. The first that fits decides.
_SIGNS = {
    "mtx": r"(?i)\A\s*%+MatrixMarket",
    "tntp": r"(?im)^[ \t]*<(NUMBER OF \w+|END OF METADATA)>",
    "graphml": r"\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|html)",
    "json": r"""\A\s*(\{\s*["}]|\[\s*[\[{])""",
    "tsplib": r"(?im)^[ \t]*(EDGE_WEIGHT_TYPE *:|(NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION[ :]*$)",
    "gml": r"(?im)^[ \t]*graph\s*\[",
    "dimacs": r"(?m)^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$|^p aux sp ",
}
#: Formats that are not read, and that could pass for a list of edges.
_FOREIGN_SIGNS = {
    "Pajek": rb"(?im)^\*vertices +\d",
    "Graphviz": rb"(?m)^(strict +)?(di)?graph\b[^\n,;]*\{",
    "LEDA": rb"(?m)^LEDA\.GRAPH",
    "GDF": rb"\Anodedef>",
    "Parquet": rb"\APAR1\x15",
    "Arrow": rb"\AARROW1\x00",
    "SQLite or GeoPackage": rb"\ASQLite format 3\x00",
}
_EXTENSIONS = {"tsp": "tsplib", "atsp": "tsplib", "gr": "dimacs", "tntp": "tntp", "gml": "gml"}


def read_network(source: Source) -> Network:
    if source.raw.startswith(_WORKBOOK_MARKS):
        reader = "workbook"
    else:
        _refuse_foreign(source)
        if not re.search(rb"\S", source.data):
            raise source.error("the file is empty. Check that this is the right one.")
        name = source.options.input_format or _format_of(source)
        reader = _READERS.get(name, name)
    _refuse_idle_options(source, reader)
    return cast(Network, import_module(f"solver.formats.readers.{reader}").read(source))


def _refuse_foreign(source: Source) -> None:
    for name, sign in _FOREIGN_SIGNS.items():
        if not source.options.input_format and re.search(sign, source.raw[:_HEAD_BYTES]):
            raise source.error(
                f"this is in the {name} format, which is not read. Export it as CSV or GraphML."
            )


def _format_of(source: Source) -> str:
    head = source.data[:_HEAD_BYTES].decode(errors="ignore").replace("\r", "\n")
    for name, sign in _SIGNS.items():
        if re.search(sign, head):
            return name
    lines = [line.split() for line in head.split("\n")[:200]]
    kinds = [(words[0], len(words)) for words in lines[:-1] or lines if words and words[0] != "c"]
    if set(kinds) == {("a", 4)} and re.search(r"(?m)^\s?a[ \t]+\d+[ \t]+\d+[ \t]", head):
        return "dimacs"
    name = re.sub(r"\.(gz|bz2|xz|zip)$", "", source.name.lower())
    return _EXTENSIONS.get(name.rpartition(".")[2], "edges")


def _refuse_idle_options(source: Source, reader: str) -> None:
    options = source.options
    if options.sheet is not None and reader != "workbook":
        raise source.error("this is no workbook. Leave out --sheet.", option="sheet")
    has_columns = (
        reader in ("text_table", "workbook", "node_link") and options.input_format != "matrix"
    )
    if options.columns and not has_columns:
        raise source.error(
            "this format fixes where an edge's ends are. Leave out --columns.", option="columns"
        )
