"""Every use of Textual's private parts. Check this module before allowing another version."""

import codecs
import os
import select
import sys
from typing import Any, TextIO, cast

from textual._parser import ParseError
from textual._xterm_parser import XTermParser
from textual.app import App
from textual.driver import Driver
from textual.strip import Strip

from stabrad_tui.app.shell.task import FrameRate

_POLL_SECONDS = 0.05


class PatchedApp(App[None]):
    def __init__(self, *, ansi_color: bool | None) -> None:
        super().__init__(ansi_color=ansi_color)
        self.frame_rate = FrameRate()
        self.interrupted = False

    @property
    def crash(self) -> Exception | None:
        return self._exception

    def interrupt(self) -> None:
        """End at once, as the terminal is gone or a signal says so."""
        self.interrupted = True
        self.exit()

    def start_in_theme(self, name: str) -> None:
        """Assigning the theme would have all styles parsed twice before the first frame."""
        self.set_reactive(App.theme, name)
        self.stylesheet.set_variables(self.get_css_variables())
        self._refresh_truecolor_filter(self.ansi_theme)

    async def act_on(self, key: str, *, priority: bool) -> bool:
        """Run the key's binding now, and say whether there was one."""
        return await self._check_bindings(key, priority)

    def screen_lines(self) -> list[Strip]:
        """What the terminal shows."""
        return self.screen._compositor.render_strips()

    def get_driver_class(self) -> type[Driver]:
        if sys.platform != "win32":
            return _SturdyDriver
        return super().get_driver_class()

    def _handle_exception(self, error: Exception) -> None:
        """Keep the error to raise it later, where Textual would print it and carry on."""
        self._exception = self._exception or error
        self._exception_event.set()
        self.panic()


if sys.platform != "win32":
    from textual.drivers.linux_driver import LinuxDriver

    class _SturdyDriver(LinuxDriver):
        """Outlives stray bytes and a dropped connection, and counts what it sends."""

        def __init__(self, app: PatchedApp, **options: Any) -> None:
            super().__init__(app, **options)
            self._terminal = app
            self._file = cast(Any, _Output(cast(TextIO, self._file)))

        def write(self, data: str) -> None:
            self._terminal.frame_rate.count(len(data.encode(errors="replace")))
            super().write(data)

        def run_input_thread(self) -> None:
            """Textual's loop raises on a byte that is not UTF-8, and spins once input ends."""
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
