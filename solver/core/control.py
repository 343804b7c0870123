"""A run's link to its caller: events go out, and the word to stop comes in."""

import math
import time
from collections.abc import Callable
from numbers import Real

from solver.core.errors import InputError, StoppedError
from solver.core.events import Event


class Control:
    """Stops when ``stop()`` is true or ``time_limit`` seconds have passed, and then stays so."""

    def __init__(
        self,
        on_event: Callable[[Event], object] | None = None,
        stop: Callable[[], bool] | None = None,
        time_limit: float | None = None,
    ) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
            raise InputError(
                f"`time_limit={time_limit!r}` is out of range. Give seconds above 0.", "time_limit"
            )
        for option, function in (("on_event", on_event), ("stop", stop)):
            if function is not None and not callable(function):
                raise InputError(f"`{option}={function!r}` must be a function.", option)
        self._on_event = on_event
        self._stop = stop
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        #: Whether any work has been told to stop.
        self.stopped = False

    @property
    def listening(self) -> bool:
        """Whether a costly event is worth building."""
        return self._on_event is not None

    def muted(self) -> "Control":
        """Stops when this one does, but tells nobody of its steps."""
        return Control(stop=self.should_stop)

    def emit(self, event: Event) -> None:
        if self._on_event is not None:
            self._on_event(event)

    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def should_stop(self) -> bool:
        if not self.stopped:
            self.stopped = self.seconds_left() <= 0 or (self._stop is not None and self._stop())
        return self.stopped

    def check(self) -> None:
        """Raise ``StoppedError`` if it is time to stop."""
        if self.should_stop():
            raise StoppedError("The run was stopped before it found a route.")
