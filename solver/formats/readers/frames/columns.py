"""A typed column as cells, which keep its values."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from solver.formats.cells import Cells, TextCells
from solver.formats.tables.arrow import ArrowCells
from solver.formats.values.stored import WHOLE_FLOATS, stored_text

#: What a column raises that has no form as text.
UNREADABLE = (pa.ArrowException, ArithmeticError, LookupError, TypeError, ValueError)

_SECOND_PLACES = {"s": 0, "ms": 3, "us": 6, "ns": 9}


def texts_of(column: Any) -> list[str]:
    texts, codes = cells_of(column).distinct()
    return [texts[code] for code in codes.tolist()]


def sample_of(head: Any) -> list[str]:
    """A column of a type that has no text counts as empty, so it is no fault unless it is used."""
    try:
        return [text.strip() for text in texts_of(head)]
    except UNREADABLE:
        return [""] * len(head)


def is_timed(column: Any) -> bool:
    """Whether its cells are seconds that are not written as clock times."""
    kind = getattr(column, "type", pa.null())
    return bool(pa.types.is_duration(kind) or pa.types.is_time64(kind))


def cells_of(column: Any) -> Cells:
    if isinstance(column, list):
        return _of_objects(column)
    kind, types = column.type, pa.types
    if types.is_dictionary(kind):
        # Arrow cannot take from the kind of text that Polars has.
        plain = pa.string() if types.is_string_view(kind.value_type) else kind.value_type
        parts = [part.dictionary.cast(plain).take(part.indices) for part in column.chunks]
        return cells_of(pa.chunked_array(parts, plain))
    if is_timed(column):
        counts = column.cast(pa.int64()).cast(pa.decimal128(38))
        seconds = pa.decimal128(38, _SECOND_PLACES[kind.unit])
        column = pa.chunked_array([part.view(seconds) for part in counts.chunks], seconds)
    elif types.is_floating(kind):
        column = _without_noise(column)
    elif types.is_nested(kind) or isinstance(kind, pa.BaseExtensionType) or "binary" in str(kind):
        return _of_objects(column.to_pylist())
    is_number = any(is_kind(column.type) for is_kind in (types.is_floating, types.is_decimal))
    texts = column.cast(pa.string())
    texts.validate(full=True)  # Text that is not UTF-8 would only fail much later.
    texts = texts.fill_null("") if texts.null_count else texts
    return ArrowCells(texts, is_number or types.is_integer(column.type))


def _without_noise(floats: Any) -> Any:
    """NaN as a gap, and whole numbers in full: pandas makes floats of ids that have a gap."""
    floats = floats.cast(pa.float32()) if pa.types.is_float16(floats.type) else floats
    floats = pc.if_else(pc.is_nan(floats), None, floats)
    limit = WHOLE_FLOATS if pa.types.is_float64(floats.type) else 2**24
    are_whole = pc.and_(pc.equal(pc.trunc(floats), floats), pc.less(pc.abs(floats), float(limit)))
    return floats.cast(pa.int64()) if pc.all(are_whole).as_py() else floats


def _of_objects(values: Sequence[object]) -> Cells:
    return TextCells.of(map(_text, values))


def _text(value: object) -> str:
    if isinstance(value, bytes):  # A name that lacks the mark for UTF-8, or else WKB or the like.
        text = value.decode(errors="replace")
        return value.hex() if re.search("[\0-\x08\ufffd]", text) else text
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, dict) or (isinstance(value, list) and value and not np.isscalar(value[0])):
        return json.dumps(value, default=_text, skipkeys=True)
    return stored_text(value)
