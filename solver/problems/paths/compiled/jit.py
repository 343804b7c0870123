"""How kernels are compiled, and how a run says that it is waiting for that."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from solver.core.control import Control
from solver.core.events import StageStarted

Function = TypeVar("Function", bound=Callable[..., Any])
T = TypeVar("T")


def kernel(function: Function, **options: bool) -> Function:
    """Compile on first use, keep the code between runs, and release the GIL."""
    try:
        return cast(Function, numba.njit(function, nogil=True, cache=True, **options))
    except RuntimeError:
        # Neither the package's folder nor the user's cache can be written.
        return cast(Function, numba.njit(function, nogil=True, **options))


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and so is spared counting references to its arrays."""
    return kernel(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A part of other kernels."""
    return cast(Function, numba.njit(function, inline="always"))


class _Announcer(event.Listener):  # type: ignore[misc]
    def __init__(self, control: Control) -> None:
        self._control = control
        self._announced = False

    def on_start(self, _: object) -> None:
        if not self._announced:
            self._announced = True
            self._control.emit(StageStarted("Compiling the search, which is done only once"))

    def on_end(self, _: object) -> None:
        pass


def prepare(control: Control, function: Any, *arguments: Any) -> None:
    """Load a kernel for such arguments, and tell the run's listener if it must be compiled."""
    if not function.overloads:
        control.check()
        with event.install_listener("numba:compile", _Announcer(control)):
            function.compile(tuple(map(numba.typeof, arguments)))


def call(control: Control, function: Callable[..., T], *arguments: Any) -> T:
    prepare(control, function, *arguments)
    return function(*arguments)
