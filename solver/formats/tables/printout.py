"""Tables as psql, MySQL, SQLite and Markdown draw them."""

from __future__ import annotations

import re

_HEAD_BYTES = 2**12
_TAIL_BYTES = 2**6
_RULE = re.compile(rb"(?<![^\r\n])((?=[+|: ]*+(?:---|===))[-=+|: ]++|```\w*)(?![^\r\n])")
#: Such as "(18 rows)", in any language.
_FOOTER = re.compile(rb"[\r\n]\(\d+ [^\s\d(),;|]+\)\s*\Z")


def without_drawing(data: bytes) -> bytes:
    """With rules, code fences and the count of rows left blank, so lines keep their numbers."""
    if footer := _FOOTER.search(data, max(len(data) - _TAIL_BYTES, 0)):
        data = data[: footer.start() + 1]
    return _RULE.sub(b" ", data) if _RULE.search(data, 0, _HEAD_BYTES) else data
