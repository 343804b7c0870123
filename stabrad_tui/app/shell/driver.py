"""A POSIX terminal driver that outlives stray bytes and a dropped connection."""

import codecs
import os
import select
import sys
from typing import TYPE_CHECKING, Any, TextIO, cast

from textual._parser import ParseError
from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver

if TYPE_CHECKING:
    from stabrad_tui.app.shell.terminal_app import TerminalApp

_POLL_SECONDS = 0.05


class SturdyDriver(LinuxDriver):
    def __init__(self, app: "TerminalApp", **options: Any) -> None:
        super().__init__(app, **options)
        self._terminal = app
        self._file = cast(Any, _Output(cast(TextIO, self._file)))

    def write(self, data: str) -> None:
        self._terminal.pace.count(len(data.encode(errors="replace")))
        super().write(data)

    def run_input_thread(self) -> None:
        """Textual's own loop raises on a byte that is not UTF-8, and spins once input has ended."""
        decoder = codecs.getincrementaldecoder(getattr(sys.__stdin__, "encoding", "utf-8"))(
            "ignore"
        )
        parser = XTermParser()
        while not self.exit_event.is_set():
            data = self._read()
            if data is None:
                _discard_output_if_gone()
                self._loop.call_soon_threadsafe(self._terminal.interrupt)
                return
            try:
                text = decoder.decode(data)
                messages = [*(parser.feed(text) if text else ()), *parser.tick()]
            except (ParseError, ValueError, OverflowError):
                parser, messages = XTermParser(), []
            for message in messages:
                self.process_message(message)

    def _read(self) -> bytes | None:
        """The bytes that came in a moment, or None where no more can come."""
        try:
            ready, _, _ = select.select([self.fileno], [], [], _POLL_SECONDS)
            return (os.read(self.fileno, 4096) or None) if ready else b""
        except BlockingIOError:
            return b""
        except OSError:
            return None


class _Output:
    """An error would end Textual's writer thread, and the app would then wait for it for ever."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> None:
        data = text.encode(self._stream.encoding, "replace")
        try:
            while data:
                select.select([], [self.fileno()], [])
                data = data[os.write(self.fileno(), data) :]
        except OSError:
            _discard_output_if_gone()

    def flush(self) -> None:
        """Nothing is held back."""

    def fileno(self) -> int:
        return self._stream.fileno()


def _discard_output_if_gone() -> None:
    """Lets the process end in the usual way, whatever it still has to print."""
    for descriptor in (1, 2):
        try:
            os.write(descriptor, b"")
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
