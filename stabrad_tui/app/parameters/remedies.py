"""The changes that an error or a warning advises, ready to be chosen."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, ClassVar, NamedTuple

from textual.binding import Binding, BindingType

from solver import InputError
from solver.formats import CostChoiceError
from stabrad_tui.app.parameters.fields import FIELDS, value_text
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.table import TablePane
from stabrad_tui.app.shell.theme import BAD
from stabrad_tui.options.settings import DEFAULTS, Settings
from stabrad_tui.options.spelling import as_fields, named_values
from stabrad_tui.report.rows import ReportTable

_LEFT_OUT = re.compile(r"[Ll]eave out `([a-z_]+)")
_IT_LEFT_OUT = re.compile(r"[Ll]eave (it|that) out")
#: Two values that are advised together.
_JOINED = re.compile(r"`[a-z_]+=[^`]+` with `[a-z_]+=[^`]+`")


class Remedy(NamedTuple):
    title: str
    settings: Settings


class RemedyPane(TablePane):
    """A refusal that came before there was a screen. Choosing a remedy ends the app."""

    heading = "Before it can start"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "open_row", "do it", id="row")]

    def __init__(self, refusal: InputError, offered: list[Remedy]) -> None:
        super().__init__(id="remedies")
        self._refusal, self._offered, self._rows = refusal, offered, remedy_rows(offered)
        self.chosen: Settings | None = None

    def rows(self) -> ReportTable:
        return self._rows

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action in ("open_row", "move")

    def draw_above(self, sheet: TextSheet, height: int) -> None:
        sheet.paragraph((f"✗ {as_fields(str(self._refusal))}", BAD), indent=2)
        sheet.gap()

    async def opened(self, index: int) -> None:
        self.chosen = self._offered[index].settings
        self.app.exit()


def remedy_rows(offered: list[Remedy]) -> ReportTable:
    return ReportTable("Remedies", ("Enter does this",), [(each.title,) for each in offered])


def remedies_of(settings: Settings, error: Exception) -> list[Remedy]:
    """Those that the error names. Where no cost could be chosen, each column is one too."""
    columns = error.columns if isinstance(error, CostChoiceError) else ()
    messages = [*(f"`cost={name!r}`" for name in columns), str(error)]
    return remedies(settings, messages, error.option if isinstance(error, InputError) else "route")


def remedies(
    settings: Settings, messages: Iterable[str], blamed: str | None = None
) -> list[Remedy]:
    """Each one changes something, and is itself no bad value. ``blamed`` is the error's option."""
    found = {}
    for message in messages:
        advised = [dict(named_values(both)) for both in _JOINED.findall(message)]
        advised += [{name: value} for name, value in named_values(_JOINED.sub("", message))]
        dropped = [*_LEFT_OUT.findall(message), _IT_LEFT_OUT.search(message) and blamed]
        advised += [{name: None} for name in dropped if name in FIELDS]
        # What the message quotes of the present settings is its subject, and so must stay.
        quoted = {name: v for name, v in named_values(message) if v == getattr(settings, name)}
        for values in advised:
            with suppress(InputError, KeyError):
                new = {name: _setting(settings, name, value) for name, value in values.items()}
                if (mended := settings.with_values(**quoted | new)) != settings:
                    mended.check()
                    found[mended] = ", ".join(_title(name, value) for name, value in new.items())
    return [Remedy(title, mended) for mended, title in found.items()]


def _setting(settings: Settings, name: str, value: Any) -> Any:
    """A message gives values as Python takes them, and a setting holds them as they are typed."""
    kind = FIELDS[name].kind
    if value is None:
        return DEFAULTS[name]
    if kind is not tuple:
        return value_text(value) if kind is str else value
    given = tuple(map(str, value if isinstance(value, tuple) else [value]))
    # These add up: what was said before still holds.
    kept = getattr(settings, name) if name in ("no_edge", "method") else ()
    return tuple(dict.fromkeys([*kept, *given]))


def _title(name: str, value: Any) -> str:
    label = FIELDS[name].label
    if value == DEFAULTS[name] and not value:
        return f"Leave out {label}"
    return f"Set {label} to {value_text(value)}"
