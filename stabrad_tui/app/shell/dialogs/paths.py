"""The names of files, as people type and paste them."""

import os
import re
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import islice
from urllib.parse import unquote

from stabrad_tui.app.shell.dialogs.prompt import Choice
from stabrad_tui.app.shell.matching import best_matches

#: Looking further would hold up the keys.
_MOST_ENTRIES, _DEEPEST = 5_000, 3
_QUOTED = re.compile(r"""(['"])((?:(?!\1).)*)\1""")


def typed_path(text: str) -> str:
    r"""The path without what a shell or a file manager puts round it.

    >>> [typed_path(x) for x in ("'my roads.csv' ", r"my\ roads.csv", "file:///a%20b.csv")]
    ['my roads.csv', 'my roads.csv', '/a b.csv']
    """
    text = text.strip()
    if os.path.lexists(text):
        return text
    if quoted := _QUOTED.fullmatch(text):
        text = quoted[2]
    elif os.sep == "/":
        text = re.sub(r"\\([ '\"()&\[\]])", r"\1", text)
    return unquote(text.removeprefix("file://")) if text.startswith("file://") else text


def paths(text: str) -> list[Choice]:
    """What the text may mean among the files and folders of the folder that it names."""
    folder, slash, start = typed_path(text).rpartition("/")
    listed = _listing(folder + slash, hidden=start.startswith("."))
    return best_matches(start, listed, _name)


def found_paths(text: str, folders: Sequence[str] = ()) -> list[Choice]:
    """A bare name is also looked for in these folders, and a few levels below the working one."""
    text = typed_path(text)
    if not text or "/" in text or text.startswith("."):
        return paths(text)
    beside = (each for folder in folders if folder for each in _listing(f"{folder}/"))
    nearby = dict.fromkeys([*_listing(""), *beside, *islice(_below(), _MOST_ENTRIES)])
    return best_matches(text, nearby, _name)


def _below() -> Iterator[Choice]:
    waiting = deque([""])
    while waiting:
        for choice in _listing(waiting.popleft()):
            yield choice
            if choice.partial and choice.text.count("/") < _DEEPEST:
                waiting.append(choice.text)


def _listing(folder: str, *, hidden: bool = False) -> list[Choice]:
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:  # noqa: PTH111
            found = sorted((entry.name, entry.is_dir()) for entry in entries)
    except (OSError, ValueError):
        return []
    return [
        Choice(folder + name + "/" * is_folder, partial=is_folder)
        for name, is_folder in found
        if hidden or not name.startswith(".")
    ]


def _name(choice: Choice) -> str:
    return choice.text.rstrip("/").rpartition("/")[2]
