"""GML. NetworkX's reader would turn the digits into floats, and refuses repeated edges."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from solver.formats.edges.directions import is_two_way
from solver.formats.edges.records import Records
from solver.formats.network import Network
from solver.formats.source.content import MAX_NESTING, Source, quoted

_TOKEN = re.compile(r'\n|#[^\n]*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_STEP_TOKENS = 2**18
_KEY = re.compile(r"[^\W\d][\w.:-]*")


@dataclass
class _List:
    key: str
    line: int
    values: dict[str, str] = field(default_factory=dict)


def read(source: Source) -> Network:
    records = Records(source, ids_are_arbitrary=True)
    graph = None
    for parents, item in _lists(source):
        values = item.values
        if len(parents) == 2 and parents[1].key.lower() == "graph":
            if item.key.lower() == "node":
                records.add_node(values.get("id"), values, item.line)
            elif item.key.lower() == "edge":
                ends = values.pop("source", None), values.pop("target", None)
                records.add_edge(*ends, values, item.line)
        elif len(parents) == 3 and item.key.lower() == "graphics" and {"x", "y"} <= values.keys():
            if parents[2].key.lower() == "node":
                parents[2].values.setdefault("pos", f"{values['x']} {values['y']}")
        elif len(parents) == 1 and item.key.lower() == "graph":
            if graph:
                raise source.error("a second graph starts here. Keep only one.", item.line)
            graph = item
    directed = graph.values.get("directed", "0") if graph else "0"
    if (two_way := is_two_way(directed)) is None:
        raise source.error(f"'directed' is {quoted(directed)}. Write 0 or 1.")
    records.crs = graph.values.get("crs") if graph else None
    return records.network("gml", two_way)


def _lists(source: Source) -> Iterator[tuple[list[_List], _List]]:
    """Each list in brackets as it closes, after those that hold it."""
    parents = [_List("", 1)]
    key = None
    for line, token in _tokens(source):
        if key is None and token == "]" and len(parents) > 1:
            closed = parents.pop()
            yield parents, closed
        elif key is None and _KEY.fullmatch(token):
            key = token
        elif key is None or token in ("]", '"'):
            raise source.error(
                f"{quoted(token)} is out of place. GML is made of KEY VALUE and KEY [ ... ].", line
            )
        elif token == "[":
            if len(parents) > MAX_NESTING:
                raise source.too_deep(line)
            parents.append(_List(key, line))
            key = None
        else:
            _set(parents[-1].values, key, token)
            key = None
    if len(parents) > 1 or key:
        fault = f"the file ends inside {quoted(key or parents[-1].key)}."
        raise source.error(f"{fault} It is cut short: save the graph again.", parents[-1].line)


def _set(values: dict[str, str], key: str, token: str) -> None:
    text = token[1:-1] if token[0] == '"' else token
    if "&" in text:
        text = re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), text)
    # A repeated key makes a list, which must not pass for its last number.
    values[key] = f"[{values[key][:40]}, {text}]" if key in values else text


def _tokens(source: Source) -> Iterator[tuple[int, str]]:
    line, text = 1, "".join(source.lines())
    for count, match in enumerate(_TOKEN.finditer(text), 1):
        if not count % _STEP_TOKENS:
            source.progress(match.start(), len(text))
        token = match[0]
        if token[0] not in "\n#":
            yield line, token
        line += token.count("\n")
