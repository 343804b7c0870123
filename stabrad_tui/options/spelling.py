"""The options that a message names in backticks, in the words of the command line or the form."""

import ast
import re
import shlex
from typing import Any

from stabrad_tui.options.declaration import flag_of
from stabrad_tui.options.settings import OPTIONS, flag_words

#: Straight after a quote, a backtick belongs to a name from the user's file.
_NAMED = re.compile(r"""(?<!['"])`([a-z][a-z_]*)(?:=((?:'[^']*'|[^`])+))?`""")
#: Python's names for what the settings call otherwise.
_SETTING = {"weight": "cost", "path": "file"}


def as_flags(message: str) -> str:
    """
    >>> as_flags("Give `directed=False`, `no_edge=''` or `method='exact'`, and no `slack`.")
    "Give --undirected, --no-edge '' or -m exact, and no --slack."
    """

    def spell(found: re.Match[str]) -> str:
        name, value = _parts(found)
        words = [flag_of(name)] if value is None else flag_words(name, value)
        return shlex.join("-m" if word == "--method" else word for word in words)

    return _NAMED.sub(spell, message)


def as_fields(message: str) -> str:
    """
    >>> as_fields("Give `directed=False` or `cost='km'`, and no `slack`.")
    'Give Directed: no or Cost: km, and no Slack.'
    """

    def spell(found: re.Match[str]) -> str:
        name, value = _parts(found)
        label = OPTIONS[name].label if name in OPTIONS else name.replace("_", " ").capitalize()
        if isinstance(value, bool):
            value = "yes" if value else "no"
        elif isinstance(value, tuple):
            value = ", ".join(map(str, value))
        return label if value is None else f"{label}: {value if value != '' else '(empty)'}"

    return _NAMED.sub(spell, message)


def named_values(message: str) -> list[tuple[str, Any]]:
    """Each setting that the message gives with a value: the one at fault, or a remedy."""
    named = map(_parts, _NAMED.finditer(message))
    return [(name, value) for name, value in named if name in OPTIONS and value is not None]


def _parts(found: re.Match[str]) -> tuple[str, Any]:
    name, text = _SETTING.get(found[1], found[1]), found[2]
    try:
        value = text and ast.literal_eval(text)
    except (ValueError, SyntaxError):
        value = text
    return name, tuple(value) if isinstance(value, list) else value
