"""The way from a search and its parts to machine code."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from numba.extending import register_jitable

from solver.core.control import Control
from solver.core.jit.compiler import kernel, prepare
from solver.studies.kernels import trees, wide

__all__ = ["grow", "register", "run", "wide"]

T = TypeVar("T")

_loaded: set[tuple[object, int]] = set()


def register(parts: Iterable[Callable[..., Any]]) -> None:
    """Let kernels call these plain functions."""
    for part in parts:
        register_jitable(part)


def run(control: Control, bits: int, function: Callable[..., T], *arguments: Any) -> T:
    """Call a kernel, which is compiled once for each width of its integers."""
    if (function, bits) not in _loaded:
        prepare(control, function, *arguments)
        _loaded.add((function, bits))
    return function(*arguments)


register(trees.PARTS)
grow = kernel(trees.grow)
