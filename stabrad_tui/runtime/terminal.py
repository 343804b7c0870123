"""What the terminal can do, writing to it safely, and Ctrl+C as a polite request to stop."""

import codecs
import locale
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TextIO

from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.text import literal, to_ascii


def is_interactive() -> bool:
    """Whether the app can run here."""
    streams = (sys.stdin, sys.stdout, sys.stderr)
    return all(stream and stream.isatty() for stream in streams) and not is_dumb()


def is_dumb() -> bool:
    return os.environ.get("TERM") in ("dumb", "unknown")


def needs_ascii() -> bool:
    """Whether the locale, standard output or the terminal has no UTF-8."""
    if sys.stdout is not None and sys.stdout.isatty():
        # Python quietly turns the C locale into C.UTF-8, which tells nothing of the terminal.
        is_c = (os.environ.get("LC_ALL") or os.environ.get("LANG")) in ("C", "POSIX")
        is_c &= os.environ.get("LC_CTYPE", "C.UTF-8") == "C.UTF-8"
        if is_c or re.fullmatch(r"vt\d+.*", os.environ.get("TERM", "")):
            return True
    encodings = [getattr(sys.stdout, "encoding", None) or "utf-8"]
    if os.name == "posix":
        encodings.append(locale.getencoding())
    return not all(map(_is_utf8, encodings))


def _is_utf8(encoding: str) -> bool:
    try:
        return codecs.lookup(encoding).name == "utf-8"
    except LookupError:
        return False


def say(message: str, *, ascii_only: bool = False) -> None:
    """Write a message, which may quote a user's text, to standard error."""
    text = "\n".join(map(literal, as_flags(message).split("\n")))
    write(sys.stderr, (to_ascii(text) if ascii_only or needs_ascii() else text) + "\n")


def write(stream: TextIO | None, text: str) -> None:
    """Write text as UTF-8. A reader that has left, as ``head`` does, is no error."""
    if stream is None:
        return
    try:
        stream.flush()
        stream.buffer.write(text.encode("utf-8", "backslashreplace"))
        stream.buffer.flush()
    except BrokenPipeError:
        # Python would try the same bytes again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def catching_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl+C sets the event, so that work can end with what it has. The second raises."""
    pressed = threading.Event()

    def note(number: int, frame: FrameType | None) -> None:
        if pressed.is_set():
            raise KeyboardInterrupt
        pressed.set()

    previous = signal.signal(signal.SIGINT, note)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, previous)
