"""The nodes of a route that a user gives."""

from __future__ import annotations

import os
import re

from solver.core.errors import InputError
from solver.formats.edges.ends import node_name
from solver.formats.notation import is_whole
from solver.formats.readers.tsplib import read_sections
from solver.formats.source.content import Origin, Source, quoted
from solver.formats.source.options import Options, split_names

_OTHER_SEPARATORS = re.compile(r"→|->|[;\t]|(?<=\d) +(?=\d)")


def read_route(text: str) -> list[str]:
    """The names in ``A,B,C``, or in the file of that path: a TSPLIB tour, or a list of names.

    >>> read_route('Turku, "Paris, TX", 7')
    ['Turku', 'Paris, TX', '7']
    >>> read_route("New York -> Boston"), read_route("1 9 10")
    (['New York', 'Boston'], ['1', '9', '10'])
    """
    try:
        is_file = os.path.exists(os.path.expanduser(text))  # noqa: PTH110, PTH111
        names = _in_file(Origin(text).open(Options())) if is_file else split_names(text)
    except InputError as fault:
        raise InputError(str(fault), "route") from None
    if len(names) == 1:
        names = _OTHER_SEPARATORS.split(names[0])
    if len(names) < 2:
        fault_text = "lists fewer than two nodes" if is_file else "is no file, and no list of nodes"
        raise InputError(
            f"`route={text!r}` {fault_text}. Write A,B,C, or name a file that lists them.", "route"
        )
    return list(map(node_name, names))


def _in_file(source: Source) -> list[str]:
    text = "".join(source.lines())
    if not re.search(r"(?im)^[ \t]*TOUR_SECTION", text):
        return split_names(re.sub(r"(?m)^# .*", "", text))
    file = read_sections(source)
    words = [
        (line, word) for line, cells in file.sections.get("TOUR_SECTION", []) for word in cells
    ]
    while words and words[-1][1] == "-1":
        words.pop()
    for line, word in words:
        if word == "-1":
            raise source.error("a second tour starts here. Keep only one.", line)
        if not is_whole(word):
            raise source.error(f"{quoted(word)} is not a node's number. Correct it.", line)
    if (declared := file.dimension()) is not None and declared > len(words):
        raise source.error(f"the tour has {len(words)} of its {declared} nodes. It is cut short.")
    return [str(int(word)) for _, word in words]
