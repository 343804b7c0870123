"""The choice among the report's formats."""

from collections.abc import Sequence
from pathlib import Path

from solver import Graph, InputError, Result
from solver.core.errors import listing
from solver.curve import as_searched
from stabrad_tui.report.maps import MAP_FORMATS, map_text
from stabrad_tui.report.sentences import Requirement

FORMATS = ("table", "json", "csv")
RESULT_FORMATS = (*FORMATS, *MAP_FORMATS)
#: The extensions that are not their format's own name.
_EXTENSIONS = {"md": "markdown", "tex": "latex", "gr": "dimacs", "txt": "matrix"}


def choose_format(asked: str | None, file: str | None, offered: Sequence[str] = FORMATS) -> str:
    """The format asked for, or else the one that the file's extension names, or else the first."""
    if asked is None:
        extension = Path(file or "").suffix.lower().removeprefix(".")
        named = _EXTENSIONS.get(extension, extension)
        return named if named in offered else offered[0]
    if asked not in offered:
        raise InputError(f"There is no `format={asked!r}`. Use {listing(offered)}.", "format")
    return asked


def result_text(
    graph: Graph,
    result: Result,
    form: str,
    *,
    ascii_only: bool = False,
    for_terminal: bool = False,
    required: Requirement | None = None,
) -> str:
    """In one of ``RESULT_FORMATS``."""
    if form in MAP_FORMATS:
        from stabrad_tui.report.maps.content import result_content

        graph, result = as_searched(graph, result)
        return map_text(graph, result_content(result), form)
    if form == "json":
        from stabrad_tui.report.as_json import result_json
        from stabrad_tui.report.json_values import json_text

        return json_text(result_json(result))
    if form == "csv":
        from stabrad_tui.report.as_csv import csv_text

        return csv_text(result)
    from stabrad_tui.report.table import result_page

    return result_page(result, ascii_only=ascii_only, required=required).render(
        for_terminal=for_terminal
    )
