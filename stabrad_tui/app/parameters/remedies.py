"""The changes that an error or a warning advises, ready to be chosen."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from solver import InputError
from stabrad_tui.app.parameters.fields import FIELDS, value_text
from stabrad_tui.options.settings import DEFAULTS, Settings
from stabrad_tui.options.spelling import named_values

_LEFT_OUT = re.compile(r"[Ll]eave out `([a-z_]+)")
_IT_LEFT_OUT = re.compile(r"[Ll]eave (it|that) out")
#: Two values that are advised together.
_JOINED = re.compile(r"`[a-z_]+=[^`]+` with `[a-z_]+=[^`]+`")


class Remedy(NamedTuple):
    title: str
    settings: Settings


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
        for values in advised:
            with suppress(InputError, KeyError):
                new = {name: _setting(settings, name, value) for name, value in values.items()}
                if (mended := settings.with_values(**new)) != settings:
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
