"""Bars, shares and the time left, as text."""

import math

from stabrad_tui.report.numbers import seconds_text
from stabrad_tui.studies.study import Study

FULL, HALF, EMPTY = "█", "▒", "░"
#: For ``str.translate``, where only ASCII may be shown.
ASCII_BARS = str.maketrans(f"{FULL}{HALF}{EMPTY}│┊└─┬▲", "#:.|:+-+^")


def bar(value: float, most: float, width: int) -> str:
    """Anything above 0 shows."""
    return FULL * math.ceil(width * value / most) if most else ""


def progress_bar(study: Study, width: int) -> str:
    return (FULL * (width * study.done // study.total)).ljust(width, EMPTY)


def progress_text(study: Study, *, timed: bool = True) -> str:
    text = f"{100 * study.done // study.total}% · {study.done:,} of {study.total:,} {study.unit}s"
    left = study.seconds_left() if timed else None
    return (
        text
        if left is None or study.is_complete
        else f"{text} · {seconds_text(math.ceil(left))} left"
    )
