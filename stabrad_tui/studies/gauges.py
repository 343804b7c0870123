"""Bars, shares and the time left, as text."""

import math

from stabrad_tui.studies.study import Study

FULL, HALF, EMPTY = "█", "▒", "░"
#: For ``str.translate``, where only ASCII may be shown.
ASCII_BARS = str.maketrans(f"{FULL}{HALF}{EMPTY}│┊└─┬▲", "#:.|:+-+^")


def bar(value: float, most: float, width: int) -> str:
    """Anything above 0 shows."""
    return FULL * math.ceil(width * value / most) if most else ""


def share_text(part: int, whole: int) -> str:
    """Never 0% or 100% unless it is so."""
    text = f"{part / whole:.1%}"
    if 0 < part < whole:
        return {"0.0%": "<0.1%", "100.0%": ">99.9%"}.get(text, text)
    return text


def progress_bar(study: Study, width: int) -> str:
    return (FULL * (width * study.done // study.total)).ljust(width, EMPTY)


def progress_text(study: Study, *, timed: bool = True) -> str:
    text = f"{100 * study.done // study.total}% · {study.done:,} of {study.total:,} {study.unit}s"
    left = study.seconds_left() if timed else None
    return text if left is None or study.is_complete else f"{text} · {duration_text(left)} left"


def duration_text(seconds: float) -> str:
    minutes, rest = divmod(math.ceil(seconds), 60)
    if minutes >= 60:
        return f"{minutes // 60:,} h {minutes % 60} min"
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"
