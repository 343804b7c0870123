"""A dialog that asks for one line of text, and offers choices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import ClassVar, NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList

from solver import InputError
from stabrad_tui.app.shell.pane import Note, new_sheet
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.theme import BAD, MUTED
from stabrad_tui.options.spelling import as_fields

_WIDEST = 100


class Choice(NamedTuple):
    text: str
    about: str = ""
    #: Whether it is only the start of an answer, as a folder is.
    partial: bool = False


@dataclass(frozen=True)
class Query:
    title: str
    about: str
    #: Takes the answer, or raises ``InputError``. It may return what to ask next.
    accept: Callable[[str], "Query | None"]
    text: str = ""
    complete: Callable[[str], Sequence[Choice]] = lambda text: ()
    #: For an answer that lists several choices: the text with one of them added or taken away.
    toggle: Callable[[str, str], str] | None = None
    #: Whether typed text stands for its best match.
    picks: bool = False


class Prompt(ModalScreen[None]):
    """A refused answer stays in its field, with the reason below it."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "accept", priority=True, id="accept"),
        Binding("escape", "app.pop_screen", priority=True, id="cancel"),
        Binding("tab", "complete", priority=True, id="complete"),
        Binding("down", "move(1)", priority=True, id="next-choice"),
        Binding("up", "move(-1)", priority=True, id="previous-choice"),
        Binding("space", "toggle_choice", priority=True, id="toggle-choice"),
    ]

    def __init__(self, query: Query) -> None:
        super().__init__()
        self._query, self._fault = query, ""
        self._field = _Field(query.text, compact=True, select_on_focus=False)
        self._advice = Note(self._advise)
        self._list = OptionList(compact=True)
        self._box = Container(self._field, self._advice, self._list)

    def compose(self) -> ComposeResult:
        yield self._box

    def on_mount(self) -> None:
        self._field.cursor_blink = False
        self.set_focus(self._field)
        self._ask(self._query)

    def _ask(self, query: Query) -> None:
        self._query = query
        self._box.border_title = Content(self._advice.new_sheet().shown(query.title))
        self._put(query.text)
        self._field.select_all()
        self._offer("")

    def _put(self, text: str) -> None:
        self._field.value = self._completed = text
        self._field.cursor_position = len(text)

    def _offer(self, text: str) -> None:
        self._choices = self._query.complete(text)
        self._fault, self._toggled = "", False
        sheet = new_sheet(self.app, min(self.app.size.width, _WIDEST) - 6)
        width = min(max((sheet.measure(c.text) for c in self._choices), default=0), sheet.width)
        self._list.set_options(
            Text.assemble(
                sheet.fit(_tail(sheet, choice.text, width), width),
                (f"  {sheet.shown(choice.about)}", MUTED),
            )
            for choice in self._choices
        )
        self._list.display = bool(self._choices)
        self._list.highlighted = 0 if self._query.picks and text and self._choices else None
        self._show()

    def _follow_text(self) -> None:
        if self._field.value != self._completed:
            self._completed = self._field.value
            self._offer(self._completed)

    def on_input_changed(self) -> None:
        self._follow_text()

    def action_move(self, step: int) -> None:
        self._follow_text()
        (self._list.action_cursor_down if step > 0 else self._list.action_cursor_up)()

    def action_complete(self) -> None:
        self._follow_text()
        if self._choices:
            place = self._list.highlighted or 0
            columns = zip(*(choice.text for choice in self._choices), strict=False)
            shared = "".join(each[0] for each in takewhile(lambda x: len(set(x)) == 1, columns))
            extends = not place and len(shared) > len(self._completed)
            self._put(shared if extends else self._choices[place].text)
            self._offer(self._completed)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action != "toggle_choice":
            return True
        # While a name is being typed, a space belongs to it.
        browsing = self._toggled or self._field.value == self._query.text
        return bool(self._query.toggle) and self._list.highlighted is not None and browsing

    def action_toggle_choice(self) -> None:
        assert self._query.toggle is not None
        choice = self._choices[self._list.highlighted or 0]
        self._put(self._query.toggle(self._completed, choice.text))
        self._toggled, self._fault = True, ""
        self._show()

    def action_accept(self) -> None:
        self._follow_text()
        if self._list.highlighted is not None and not self._toggled:
            choice = self._choices[self._list.highlighted]
            self._put(choice.text)
            if choice.partial:
                self._offer(choice.text)
                return
        try:
            following = self._query.accept(self._field.value)
        except InputError as refusal:
            self._fault = as_fields(str(refusal))
            self._show()
            return
        if following:
            self._ask(following)
        else:
            self.app.pop_screen()

    def _show(self) -> None:
        keys = ["enter accepts", "esc cancels"]
        if self._choices:
            keys[:0] = ["↑↓ choose", "space adds or drops" if self._query.toggle else "tab fills"]
        self._box.border_subtitle = Content(self._advice.new_sheet().shown(", ".join(keys)))
        self._advice.redraw()
        self._advice.refresh(layout=True)

    def _advise(self, sheet: TextSheet) -> None:
        if self._fault:
            sheet.paragraph((f"✗ {self._fault}", BAD), indent=2)
        else:
            sheet.paragraph((self._query.about, MUTED))


class _Field(Input):
    def check_consume_key(self, key: str, character: str | None) -> bool:
        """Leaves the space bar to the list of choices, when that wants it."""
        return key != "space" and super().check_consume_key(key, character)


def _tail(sheet: TextSheet, text: str, width: int) -> str:
    """Long choices, such as paths, differ at their ends."""
    if sheet.measure(text) <= width:
        return text
    text = text[-width:]
    while text and sheet.measure("…", text) > width:
        text = text[1:]
    return f"…{text}"
