"""When to leave Python for compiled code: once the time spent would have paid for the wait.

So short work never waits for numba, and long work takes at most about twice as long as it would
have with hindsight. Both forms must give the same results, since the clock chooses between them.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar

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

    def __init__(self, module: str, compile_seconds: float) -> None:
        self._module = module
        self._compile_seconds = compile_seconds
        self._cached: bool | None = None
        self._spent = 0.0
        self.on = False

    def pays(self, seconds_ahead: float = 0.0) -> bool:
        """Whether to use the kernels, given what Python would still need. A yes is for good."""
        if self.forced is not None:
            return self.forced
        if not self.on:
            self.on = self._wait_is_within(self._spent + seconds_ahead)
        return self.on

    def turn_on(self) -> None:
        """Note that the kernels are loaded, so that no wait is left."""
        self.on = True

    @contextmanager
    def in_python(self) -> Iterator[None]:
        """Count the time of work that the kernels could have done."""
        started = time.thread_time()
        try:
            yield
        finally:
            self._spent += time.thread_time() - started

    def _wait_is_within(self, seconds: float) -> bool:
        load = _LOAD_SECONDS if "numba.np.arrayobj" in sys.modules else _FIRST_LOAD_SECONDS
        if seconds < load:
            return False
        if self._cached is None:
            from solver.core.jit import cache

            self._cached = cache.holds(self._module)
        return self._cached or seconds >= load + self._compile_seconds
