"""JSON, with its numbers kept as they are written."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from itertools import count
from typing import Any

import numpy as np

from solver.formats.source.content import MAX_NESTING, Source, quoted

_BETWEEN = re.compile(r"[\s\x1e]*")
_NOT_MARKS = bytes(set(range(256)) - set(b'"[]{}'))
_OBJECTS_PER_REPORT = 2000


def read_documents(
    source: Source,
    as_number: Callable[[str], str] = str,
    as_object: Callable[[dict[str, Any]], object] = lambda found: found,
) -> list[Any]:
    """The file's one value, or its sequence of them. ``as_number`` gets each decimal's text."""
    if _depth(source.data) > MAX_NESTING:
        raise source.too_deep()
    text = source.data.decode()
    text = text if "\n" in text else text.replace("\r", "\n")
    done, total = count(1), text.count("{")

    def checked(pairs: list[tuple[str, Any]]) -> object:
        if not (step := next(done)) % _OBJECTS_PER_REPORT:
            source.progress(step, total)
        if len(found := dict(pairs)) < len(pairs):
            for name, value in pairs:
                if found[name] != value:
                    raise source.error(f"an object gives {quoted(name)} two values. Keep one.")
        return as_object(found)

    decoder = json.JSONDecoder(
        parse_float=as_number, parse_int=str, parse_constant=str, object_pairs_hook=checked
    )
    documents, at = [], 0
    try:
        while (gap := _BETWEEN.match(text, at)) and (gap.end() < len(text) or not at):
            document, at = decoder.raw_decode(text, gap.end())
            documents.append(document)
    except json.JSONDecodeError as fault:
        raise source.error(
            f"the JSON is malformed or cut short ({fault.msg}, column {fault.colno}). Correct it.",
            fault.lineno,
        ) from None
    return documents


def json_text(value: Any) -> str:
    """A value as a cell. A list, such as OSMnx makes of a merged street's names, is ``A; B``."""
    if isinstance(value, list) and not any(isinstance(item, dict) for item in value):
        return "; ".join(json_text(item) for item in value if not isinstance(item, list))
    if not isinstance(value, str):
        return "" if value is None else json.dumps(value, default=lambda _: None)
    # JSON can spell half of a surrogate pair, which no output could write.
    return value if value.isascii() else value.encode(errors="backslashreplace").decode()


def _depth(data: bytes) -> int:
    """Counts the brackets that are left once the escapes, and then the strings, are taken out."""
    marks = data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_MARKS)
    brackets = b"".join(marks.replace(b'""', b"").split(b'"')[::2])
    opens = np.isin(np.frombuffer(brackets, np.uint8), list(b"[{"))
    return int(np.cumsum(np.where(opens, np.int8(1), np.int8(-1)), dtype=np.int32).max(initial=0))
