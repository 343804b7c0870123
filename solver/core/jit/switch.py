"""When to leave Python for compiled code: once the time spent would have paid for the wait.

So short work never waits for numba, and long work takes at most about twice as long as it would
have with hindsight. Both forms must give the same results, since the clock chooses between them.
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import ClassVar, TypeVar

from solver.core.control import Control
from solver.core.events import StageStarted
from solver.core.jit import CompileError, using_numba

T = TypeVar("T")

_COMPILER = "solver.core.jit.compiler"
#: To import numba and read the first kernel from the cache, and to read further ones.
_FIRST_LOAD_SECONDS = 0.6
_LOAD_SECONDS = 0.05


class Switch:
    """One for each family of kernels, for the life of the process.

    ``module`` defines the family's main kernel, and ``compile_seconds`` is roughly how long the
    family takes to compile.
    """

    #: Set by tests and benchmarks: whether all work is compiled, or none.
    forced: ClassVar[bool | None] = None
    #: What to tell the user, once numba has been wanted and has proved to be of no use.
    warnings: ClassVar[tuple[str, ...]] = ()

    def __init__(self, module: str, compile_seconds: float) -> None:
        self._module = module
        self._compile_seconds = compile_seconds
        self._cached: bool | None = None
        self._spent = 0.0
        #: Whether the kernels are in use, so that no wait is left.
        self.on = False

    def run(
        self,
        compiled: Callable[[], T],
        in_python: Callable[[], T],
        control: Control,
        seconds_ahead: float = 0.0,
    ) -> T:
        """Do one of two forms of the same work: the compiled one, if that pays and numba works."""
        if self.pays(seconds_ahead):
            try:
                if _COMPILER not in sys.modules:
                    with using_numba():
                        import_module(_COMPILER)
                return compiled()
            except CompileError as fault:
                text = f"The searches run in Python, which is exact but slower, since {fault}"
                Switch.warnings = (f"{text}.",)
                control.emit(StageStarted(text))
        with self.in_python():
            return in_python()

    def pays(self, seconds_ahead: float = 0.0) -> bool:
        """Whether to use the kernels, given what Python would still need. A yes is final."""
        if self.warnings:
            return False
        if self.forced is not None:
            return self.forced
        self.on = self.on or self._wait_is_within(self._spent + seconds_ahead)
        return self.on

    @contextmanager
    def in_python(self) -> Iterator[None]:
        """Count the time of work that the kernels could have done."""
        started = time.thread_time()
        try:
            yield
        finally:
            self._spent += time.thread_time() - started

    def _wait_is_within(self, seconds: float) -> bool:
        """Whether loading the kernels, and compiling them if need be, takes no longer than this."""
        load = _LOAD_SECONDS if "numba.np.arrayobj" in sys.modules else _FIRST_LOAD_SECONDS
        if seconds < load:
            return False
        if self._cached is None:
            from solver.core.jit import cache

            self._cached = cache.holds(self._module)
        return self._cached or seconds >= load + self._compile_seconds
