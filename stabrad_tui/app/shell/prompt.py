"""A dialog that asks for one line of text, with completion."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Input

from solver import InputError
from stabrad_tui.app.shell.pane import Note
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.theme import BAD, CURSOR, MUTED

_CHOICES_IN_VIEW = 10


class Choice(NamedTuple):
    text: str
    about: str = ""
    #: Whether it is only the start of an answer, as a folder is.
    partial: bool = False


@dataclass(frozen=True)
class Question:
    title: str
    about: str
    #: Takes the answer, or raises ``InputError``. It may return a question to ask next.
    accept: Callable[[str], "Question | None"]
    text: str = ""
    complete: Callable[[str], Sequence[Choice]] = lambda text: ()
    #: For an answer that lists several choices: the text with one of them added or taken away.
    toggle: Callable[[str, str], str] | None = None
    fault: str = ""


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

    def __init__(self, question: Question) -> None:
        super().__init__()
        self._question = question
        self._field = _Field(question.text, compact=True, select_on_focus=False)
        self._advice = Note(self._advise)
        self._box = Container(self._field, self._advice)

    def compose(self) -> ComposeResult:
        yield self._box

    def on_mount(self) -> None:
        self._field.cursor_blink = False
        self.set_focus(self._field)
        self._ask(self._question)

    def _ask(self, question: Question) -> None:
        self._question, self._fault = question, question.fault
        self._box.border_title = Content(self._advice.new_sheet().shown(question.title))
        self._put(question.text)
        self._field.select_all()
        self._choices = question.complete("")
        self._cursor: int | None = None
        self._toggled = False
        self._show()

    def _put(self, text: str) -> None:
        self._field.value = self._completed = text
        self._field.cursor_position = len(text)

    def _follow_text(self, *, always: bool = False) -> None:
        if always or self._field.value != self._completed:
            self._completed = self._field.value
            self._choices = self._question.complete(self._completed)
            self._cursor, self._fault, self._toggled = None, "", False
            self._show()

    def on_input_changed(self) -> None:
        self._follow_text()

    def action_move(self, step: int) -> None:
        self._follow_text()
        if self._choices:
            start = (-1 if step > 0 else 0) if self._cursor is None else self._cursor
            self._cursor = (start + step) % len(self._choices)
            self._show()

    def action_complete(self) -> None:
        self._follow_text()
        if self._choices:
            shared = os.path.commonprefix([choice.text for choice in self._choices])  # noqa: RUF071
            extends = self._cursor is None and len(shared) > len(self._completed)
            self._put(shared if extends else self._choices[self._cursor or 0].text)
            self._follow_text(always=True)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action != "toggle_choice":
            return True
        untouched = self._field.value == self._completed
        return self._question.toggle is not None and self._cursor is not None and untouched

    def action_toggle_choice(self) -> None:
        assert self._question.toggle is not None
        self._put(self._question.toggle(self._completed, self._choices[self._cursor or 0].text))
        self._toggled, self._fault = True, ""
        self._show()

    def action_accept(self) -> None:
        self._follow_text()
        if self._cursor is not None and not self._toggled:
            choice = self._choices[self._cursor]
            self._put(choice.text)
            if choice.partial:
                self._follow_text(always=True)
                return
        try:
            following = self._question.accept(self._field.value)
        except InputError as refusal:
            self._fault = str(refusal)
            self._show()
            return
        if following:
            self._ask(following)
        else:
            self.app.pop_screen()

    def _show(self) -> None:
        keys = ["enter accepts", "esc cancels"]
        if self._choices:
            keys[:0] = [
                "↑↓ choose",
                "space adds or drops" if self._question.toggle else "tab fills",
            ]
        self._box.border_subtitle = Content(self._advice.new_sheet().shown(", ".join(keys)))
        self._advice.redraw()
        self._advice.refresh(layout=True)

    def _advise(self, sheet: Sheet) -> None:
        if self._fault:
            sheet.paragraph((f"✗ {self._fault}", BAD), indent=2)
        else:
            sheet.paragraph((self._question.about, MUTED))
        first = max(0, (self._cursor or 0) + 1 - _CHOICES_IN_VIEW)
        choices = self._choices[first : first + _CHOICES_IN_VIEW]
        width = min(max((sheet.measure(c.text) for c in choices), default=0), sheet.width - 2)
        for index, choice in enumerate(choices, first):
            chosen = index == self._cursor
            text = sheet.fit(_tail(sheet, choice.text, width), width)
            about = (choice.about and f"  {choice.about}", MUTED)
            sheet.line("▸ " if chosen else "  ", (text, CURSOR if chosen else ""), about)
        if first + _CHOICES_IN_VIEW < len(self._choices):
            sheet.line(("  ▼ more", MUTED))


class _Field(Input):
    def check_consume_key(self, key: str, character: str | None) -> bool:
        """Leaves the space bar to the list of choices, when that wants it."""
        return key != "space" and super().check_consume_key(key, character)


def _tail(sheet: Sheet, text: str, width: int) -> str:
    """Long choices, such as paths, differ at their ends."""
    if sheet.measure(text) <= width:
        return text
    text = text[-width:]
    while text and sheet.measure("…", text) > width:
        text = text[1:]
    return f"…{text}"
