"""Stories told as key presses, which read the screen as a user would."""

import asyncio
import time
from contextlib import asynccontextmanager
from functools import wraps

from textual.events import Paste

from stabrad_tui.app.run_screen import RunScreen
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.options.settings import Settings

#: In seconds: for work, and for an app that has none left.
PATIENCE, IDLE_PATIENCE = 90, 5
SIZES = [(80, 24), (120, 36), (200, 50)]
ENDLESS = 1_000_000


def story(test):
    @wraps(test)
    def told(*arguments, **options):
        asyncio.run(test(*arguments, **options))

    return told


class User:
    def __init__(self, pilot, screen):
        self.pilot, self.app, self.screen = pilot, pilot.app, screen

    @property
    def session(self):
        return self.screen.session

    @property
    def lines(self):
        return [strip.text for strip in self.app.screen_lines()]

    def pane(self, name):
        """The text inside a pane's frame, without its line breaks and padding."""
        region = self.screen.query_one(f"#{name}").content_region
        strips = self.app.screen_lines()[region.y : region.bottom]
        return " ".join(" ".join(s.crop(region.x, region.right).text for s in strips).split())

    def text(self, pane=None):
        return self.pane(pane) if pane else "\n".join(" ".join(x.split()) for x in self.lines)

    async def until(self, condition):
        started = busy = time.monotonic()
        while not condition():
            assert self.app.crash is None
            now = time.monotonic()
            busy = now if self.app.tasks else busy
            patient = now < min(started + PATIENCE, busy + IDLE_PATIENCE)
            assert patient, "Still waiting:\n" + "\n".join(self.lines)
            await asyncio.sleep(0.02)

    async def sees(self, text, pane=None):
        await self.until(lambda: text in self.text(pane))

    async def waits(self):
        """Until no work is left, and the screen shows it."""
        await self.until(lambda: not self.session.busy and not self.app.tasks)
        await self.pilot.pause(0)

    async def press(self, *keys):
        await self.pilot.press(*keys)
        handled = asyncio.Event()
        if self.app.call_later(handled.set):
            await self.until(lambda: handled.is_set() or self.app._exit)

    async def edits(self, label, text):
        """Find a setting in the palette, and type over its value."""
        await self.press("ctrl+p")
        for words in (f"{label}…", text):
            self.app.post_message(Paste(words))
            await self.press("enter")

    async def shows(self, tab):
        """Step to a tab of Results."""
        for _ in self.screen.results.tabs():
            if self.screen.results.tab.name != tab:
                await self.press("b")
        assert self.screen.results.tab.name == tab
        await self.pilot.pause(0)

    def style_of(self, text):
        return next(x.style for line in self.app.screen_lines() for x in line if text in x.text)


@asynccontextmanager
async def opened(size=(120, 36), *, ascii_only=False, undecided=False, **settings):
    screen = RunScreen(Settings(**{"seed": 1} | settings), undecided=undecided)
    async with TerminalApp(screen, ascii_only=ascii_only).run_test(size=size) as pilot:
        yield User(pilot, screen)


@asynccontextmanager
async def answered(*arguments, **settings):
    """The app once its first run has ended."""
    async with opened(*arguments, **settings) as user:
        await user.waits()
        yield user
