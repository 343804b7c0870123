"""The app round every screen, and the way to launch it."""

import asyncio
import gc
import os
import signal
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar, Protocol, runtime_checkable

from textual import events
from textual.app import App
from textual.binding import Binding, BindingType
from textual.filter import LineFilter
from textual.screen import Screen
from textual.signal import Signal
from textual.widgets import Input

from stabrad_tui.app.shell import theme
from stabrad_tui.app.shell.internals import PatchedApp
from stabrad_tui.app.shell.keys import key_text
from stabrad_tui.app.shell.task import Task

_POLL_SECONDS = 0.04
#: How long quitting waits for stopped work to hand in what it has.
_GRACE_SECONDS = 0.2
#: Each system call of the app waits this long for a busy task to hand back the GIL.
_SWITCH_SECONDS = 0.001


@runtime_checkable
class KeyTaker(Protocol):
    def take_key(self, key: str, text: str) -> bool: ...


class TerminalApp(PatchedApp):
    """Shows ``screen``, and runs the tasks of all screens."""

    TITLE = "stabrad"
    CSS_PATH = Path(__file__).parent.parent / "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+c", "quit", show=False, priority=True, id="interrupt"),
        Binding("ctrl+z", "suspend_process", show=False, priority=True, id="suspend"),
    ]

    def __init__(
        self, screen: Screen[Any], *, ascii_only: bool = False, files_read: set[str] | None = None
    ) -> None:
        if os.environ.get("TERM", "").startswith(("vt1", "vt2")):
            os.environ["NO_COLOR"] = "1"
        no_colour = bool(os.environ.get("NO_COLOR"))
        if not no_colour:
            # Textual would take an empty value as a request too.
            os.environ.pop("NO_COLOR", None)
        super().__init__(ansi_color=no_colour or None)
        self.ascii_only = ascii_only
        #: By any of its screens. Saving never replaces one of them.
        self.files_read = set() if files_read is None else files_read
        self.tasks: list[Task[Any]] = []
        #: Published before each key is acted on.
        self.key_signal: Signal[str] = Signal(self, "key")
        self._first_screen = screen
        self._printable = theme.Printable(ascii_only=ascii_only)
        self.animation_level = "none"
        dark, light = theme.PALETTES.get(self.console.color_system, theme.PALETTES["truecolor"])
        self.set_reactive(App.ansi_theme_dark, dark.colours)
        self.set_reactive(App.ansi_theme_light, light.colours)
        for each in (dark.theme, light.theme, theme.TERMINAL):
            self.register_theme(each)
        self.start_in_theme(theme.TERMINAL.name if no_colour else _first_theme())

    def get_default_screen(self) -> Screen[Any]:
        return self._first_screen

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), self._printable]

    def get_key_display(self, binding: Binding) -> str:
        return theme.in_ascii(key_text(binding)) if self.ascii_only else key_text(binding)

    def on_load(self) -> None:
        self._poll = self.set_interval(_POLL_SECONDS, self._deliver_news, pause=True)

    def on_ready(self) -> None:
        # ``run_app`` holds the collector back until the first frame.
        gc.enable()
        # After Ctrl+Z and ``fg`` the screen is blank, and Textual draws only what has changed.
        self.app_resume_signal.subscribe(self, lambda _: self.screen.refresh(layout=True))

    def start(self, task: Task[Any]) -> None:
        task.thread.start()
        self.tasks.append(task)
        self._poll.resume()

    def _deliver_news(self) -> None:
        ended = any(task.has_ended for task in self.tasks)
        waiting = any(task.has_news for task in self.tasks)
        if ended or (waiting and self.frame_rate.allows_frame(self.size.area)):
            for task in list(self.tasks):
                if task.deliver():
                    self.tasks.remove(task)
        if not self.tasks:
            self._poll.pause()

    async def action_quit(self) -> None:
        self._stop_tasks()
        deadline = time.monotonic() + _GRACE_SECONDS
        for task in self.tasks:
            task.thread.join(None if task.must_end else max(0, deadline - time.monotonic()))
        self.tasks = [task for task in list(self.tasks) if not task.deliver()]
        self.exit()

    def on_unmount(self) -> None:
        self._stop_tasks()

    def _stop_tasks(self) -> None:
        for task in self.tasks:
            task.stop()

    def action_next_theme(self) -> None:
        names = theme.NAMES
        self.theme = names[(names.index(self.theme) + 1) % len(names)]

    async def on_event(self, event: events.Event) -> None:
        """Finish with each key before the next.

        A slow link delivers keys in bursts. Sent through the widgets' queues, the name typed after
        the key that opens a prompt would be taken for commands.
        """
        if isinstance(event, events.Key):
            await self._take(event.key, (event.is_printable and event.character) or "")
        elif isinstance(event, events.Paste):
            await self._take("paste", " ".join(event.text.splitlines()))
        else:
            await super().on_event(event)

    async def _take(self, key: str, text: str) -> None:
        """A key that nothing takes now is dropped. From a queue it could act after later ones."""
        self.app_focus = True
        self.key_signal.publish(key)
        focused = self.focused
        if isinstance(focused, KeyTaker) and focused.take_key(key, text):
            return
        if await self.act_on(key, priority=True):
            return
        if isinstance(focused, Input) and text:
            focused.replace(text, *focused.selection)
        else:
            await self.act_on(key, priority=False)


def launch(app: TerminalApp) -> None:
    """Run the app until it ends, and leave the terminal as it was.

    A crash is raised again here. A signal or a lost terminal raises ``KeyboardInterrupt``.
    """

    async def run() -> None:
        if os.name == "posix":
            for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
                asyncio.get_running_loop().add_signal_handler(number, app.interrupt)
        # Without the mouse, the terminal's own selection and copying keep working.
        await app.run_async(mouse=False)

    sys.setswitchinterval(_SWITCH_SECONDS)
    asyncio.run(run())
    for task in app.tasks:
        if task.must_end:
            task.thread.join()
    if app.interrupted:
        raise KeyboardInterrupt
    if app.crash:
        raise app.crash


def _first_theme() -> str:
    """The theme that ``STABRAD_THEME`` names, or else the one that suits the terminal."""
    asked = os.environ.get("STABRAD_THEME", "")
    if asked in theme.NAMES:
        return asked
    light_background = os.environ.get("COLORFGBG", "").rpartition(";")[2] in ("7", "15")
    return "light" if light_background else "dark"
