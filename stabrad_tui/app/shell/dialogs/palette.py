"""Textual's command palette, over the commands of the screen below it."""

from collections.abc import Callable, Sequence
from inspect import isawaitable
from typing import Any, ClassVar, NamedTuple, cast

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.command import CommandPalette, Hit, Hits, Provider
from textual.widgets import Input, OptionList
from textual.worker import Worker

from stabrad_tui.app.shell.matching import best_matches
from stabrad_tui.app.shell.pane import new_sheet
from stabrad_tui.app.shell.theme import KEY, MUTED

_KEY_WIDTH = 8


class Command(NamedTuple):
    title: str
    #: It may be a coroutine function.
    run: Callable[[], object]
    #: The key that does the same, and words that are shown, and searched, after the title.
    key: str = ""
    about: str = ""


class _Commands(Provider):
    def discover(self) -> Hits:
        return self.search("")

    async def search(self, query: str) -> Hits:
        palette = cast(Palette, self.app.screen)
        shown = new_sheet(self.app, 1).shown
        for place, command in enumerate(palette.matches(query)):
            key, about = shown(command.key).ljust(_KEY_WIDTH), f"  {shown(command.about)}"
            line = Text.assemble((key, KEY), shown(command.title), (about, MUTED))
            yield Hit(1 / (1 + place), line, command.run)


class Palette(CommandPalette):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "choose", priority=True),
        Binding("escape,ctrl+p", "app.pop_screen", priority=True),
    ]

    def __init__(self, commands: Sequence[Command]) -> None:
        super().__init__([_Commands], placeholder="Type the name of an action or a setting")
        self._commands = commands

    def on_mount(self) -> None:
        field = self.query_one(Input)
        field.cursor_blink = False
        self.set_focus(field)
        box = self.query_one("#--container")
        box.border_title, box.border_subtitle = "Commands", "enter does it, esc cancels"

    def run_worker(self, *arguments: Any, **options: Any) -> Worker[Any]:
        """A search that was begun for keys in a burst fails if the palette has closed by then."""
        options["exit_on_error"] = False
        return super().run_worker(*arguments, **options)

    def matches(self, text: str) -> list[Command]:
        by_title = best_matches(text, self._commands, lambda command: command.title)
        words = text.lower().split()
        by_words = [
            command
            for command in self._commands
            if all(word in f"{command.title} {command.about}".lower() for word in words)
        ]
        sure = [command for command in by_title if command in by_words]
        return list(dict.fromkeys([*sure, *by_words])) or by_title

    async def action_choose(self) -> None:
        """The list is filled in the background, so it may lag behind keys that came in a burst."""
        if found := self.matches(self.query_one(Input).value):
            place = min(self.query_one(OptionList).highlighted or 0, len(found) - 1)
            self.app.pop_screen()
            if isawaitable(outcome := found[place].run()):
                await outcome
