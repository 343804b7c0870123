"""The parts of a graph as JSON and raw arrays. Unlike a pickle, that can name no code to run."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from dataclasses import fields
from mmap import mmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.column import Column, TextColumn
from solver.core.gazetteer import Gazetteer
from solver.core.graph import Bends, Reading
from solver.core.nodes import Nodes, Numbered
from solver.core.rules import Rules
from solver.formats.cells import TextCells
from solver.formats.network import Geometry
from solver.formats.values.fixed import FixedCells

#: Each array starts at a multiple of this, as compiled code expects.
ALIGNMENT = 64

_SCALARS = {str, int, float, bool, type(None)}
#: Each class that can be stored, with the arguments that make one again.
_ARGUMENTS: dict[type, Callable[[Any], Any]] = {
    **dict.fromkeys((tuple, frozenset), lambda items: [list(items)]),
    **dict.fromkeys((Bends, Gazetteer, Geometry), list),
    **dict.fromkeys(
        (Column, TextColumn, FixedCells, Reading, Rules),
        lambda made: [getattr(made, item.name) for item in fields(made)],
    ),
    dict: lambda mapping: [list(map(list, mapping.items()))],
    Nodes: lambda nodes: [nodes.names, dict(nodes.aliases), nodes.merged],
    Numbered: lambda names: [names.numbers],
    TextCells: TextCells.distinct,
}
_CLASSES = {kind.__name__: kind for kind in _ARGUMENTS}


def pack(value: object) -> tuple[bytes, list[NDArray[Any]]]:
    """One line of JSON, and the arrays that it refers to. Another class is a ``TypeError``."""
    arrays: list[NDArray[Any]] = []
    text = json.dumps(_plain(value, arrays), ensure_ascii=False, separators=(",", ":"))
    return text.encode(errors="surrogatepass"), arrays


def _plain(item: Any, arrays: list[NDArray[Any]]) -> Any:
    kind = type(item)
    if kind in _SCALARS or (kind is list and _SCALARS.issuperset(map(type, item))):
        return item
    if kind is list:
        return [_plain(each, arrays) for each in item]
    if kind is np.ndarray and item.dtype == object:
        return {"wide": item.tolist()}
    if kind is np.ndarray:
        start = sum(array.nbytes + -array.nbytes % ALIGNMENT for array in arrays)
        arrays.append(item)
        return {"array": [item.shape, item.dtype.str, start]}
    if kind not in _ARGUMENTS:
        raise TypeError(f"a {kind.__name__} cannot be stored")
    return {kind.__name__: [_plain(each, arrays) for each in _ARGUMENTS[kind](item)]}


def unpack(text: bytes, content: mmap, start: int) -> Any:
    """The value again. Its arrays are views of ``content``, where the first is at ``start``."""

    def made(tagged: dict[str, Any]) -> Any:
        ((tag, arguments),) = tagged.items()
        if tag == "wide":
            return np.array(arguments, dtype=object)
        if tag == "array":
            shape, kind, offset = arguments
            return np.frombuffer(content, kind, math.prod(shape), start + offset).reshape(shape)
        return _CLASSES[tag](*arguments)

    return json.loads(text, object_hook=made)
