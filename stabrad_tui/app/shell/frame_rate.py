"""How often live work may redraw the screen."""

import time

_LEAST_SECONDS = 0.2
_MOST_SECONDS = 1.0
#: For each cell of the screen: 9.6 kB/s at 80x24.
BYTES_PER_SECOND = 5
#: Drawing holds the GIL, so its time is taken from the work that it shows.
_DRAWING_SHARE = 0.05


class FrameRate:
    """A frame waits until the last one's bytes and time are paid for. Ask on the app's thread."""

    def __init__(self) -> None:
        self._start(0.0)

    def count(self, size: int) -> None:
        self._bytes += size

    def allows_frame(self, cells: int) -> bool:
        sending = self._bytes / (BYTES_PER_SECOND * max(cells, 1))
        drawing = (time.thread_time() - self._cpu) / _DRAWING_SHARE
        now = time.monotonic()
        if now - self._time < min(max(_LEAST_SECONDS, sending, drawing), _MOST_SECONDS):
            return False
        self._start(now)
        return True

    def _start(self, now: float) -> None:
        self._time, self._cpu, self._bytes = now, time.thread_time(), 0
