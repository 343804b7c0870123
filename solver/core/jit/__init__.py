"""Kernels: how they are compiled, kept and run, and when they are worth the wait.

Only ``compiler``, ``lists`` and ``wide`` import numba.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from solver.core.errors import StoppedError

COMPILER_THREAD = "compile"


class CompileError(Exception):
    """numba cannot be used. The work goes on in Python."""


@contextmanager
def using_numba() -> Iterator[None]:
    """Turn whatever goes wrong in numba into a ``CompileError``."""
    try:
        yield
    except (CompileError, StoppedError):
        raise
    except Exception as fault:
        reason = next(filter(None, str(fault).splitlines()), type(fault).__name__)
        raise CompileError(f"numba failed ({reason})") from fault


def filled(size: int, value: int) -> list[int]:
    """For a kernel's list that never changes its size. Compiled, it is an array."""
    return [value] * size


def compiler_threads() -> list[threading.Thread]:
    """Those still at work, as after a stop."""
    return [thread for thread in threading.enumerate() if thread.name == COMPILER_THREAD]
