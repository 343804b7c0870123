"""Saving under a name that the user gives."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePath

from solver import InputError, Result
from solver.certificate.issue import check_certifiable
from stabrad_tui.app.shell.dialogs.paths import paths, typed_path
from stabrad_tui.app.shell.dialogs.prompt import Choice, Query
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.task import Task
from stabrad_tui.app.shell.theme import BAD, GOOD, MUTED, NOTABLE
from stabrad_tui.options.spelling import as_fields, as_flags
from stabrad_tui.report.formats import RESULT_FORMATS, choose_format, result_text
from stabrad_tui.report.maps import MAP_FORMATS, check_mappable
from stabrad_tui.report.text import kind_of
from stabrad_tui.runtime import files
from stabrad_tui.runtime.delivery import Delivery
from stabrad_tui.runtime.job import Outcome

_EXTENSIONS: Mapping[str, str] = {
    "json": "Every figure, for programs",
    "csv": "For a spreadsheet",
    "txt": "The answer and its tables, to read",
    "svg": "A picture of the map",
    "geojson": "The map, for QGIS and the like",
}


class Autosave:
    """Writes each whole answer to the files that the command named, so that none can be lost."""

    def __init__(
        self, screen: PaneScreen, delivery: Delivery, on_end: Callable[[], object]
    ) -> None:
        self._screen, self._delivery, self._on_end = screen, delivery, on_end
        self._taken: Result | None = None
        self._busy = False
        self._fault: Exception | None = None

    def offer(self, outcome: Outcome) -> None:
        """One write runs at a time. Offer the latest answer again when it has ended."""
        if self._busy or outcome.result is self._taken:
            return

        def end(error: Exception | None) -> None:
            self._busy, self._fault = False, error
            self._on_end()

        self._busy, self._taken = True, outcome.result
        task: Task[None] = Task(lambda _: self._delivery.keep(outcome), on_end=end, must_end=True)
        self._screen.terminal.start(task)

    def status(self, shown: Result | None) -> Part:
        names = " and ".join(self._delivery.kept_files)
        if self._fault:
            return f"✗ Not saved: {as_flags(str(self._fault))}", BAD
        if shown is None or shown is not self._taken or self._busy:
            return f"The answer goes to {names}", MUTED
        return f"✓ Saved in {names}", GOOD


def result_query(screen: PaneScreen, outcome: Outcome, *, has_map: bool, on_map: bool) -> Query:
    """From the map, and for advice, a picture comes first."""
    graph = outcome.graph

    def check(name: str) -> list[str]:
        return check_mappable(graph, choose_format(None, name, RESULT_FORMATS))

    def write(name: str) -> None:
        form, ascii_only = choose_format(None, name, RESULT_FORMATS), screen.terminal.ascii_only
        text = result_text(
            graph, outcome.result, form, ascii_only=ascii_only, required=outcome.required
        )
        files.save(name, text)

    extensions = [each for each in _EXTENSIONS if has_map or each not in MAP_FORMATS]
    if on_map or outcome.result.advice:
        extensions.sort(key=lambda each: each not in MAP_FORMATS)
    name = suggested_name(graph.name, "result", extensions[0])
    return save_query(
        screen, "result", "The ending chooses the format.", name, write, extensions, check
    )


def certificate_query(screen: PaneScreen, outcome: Outcome) -> Query:
    """Raises ``InputError`` where the result can have no certificate."""
    from stabrad_tui.report.json_values import json_text
    from stabrad_tui.runtime.certificates import certificate_of

    result = outcome.result
    exact = [each.name for each in result.methods if each.exact]
    check_certifiable(kind_of(result), exact, result.question.groups)
    return save_query(
        screen,
        "certificate",
        "A proof of the margin, which anyone can check with stabrad verify.",
        suggested_name(outcome.graph.name, "certificate"),
        lambda name: files.save(name, json_text(certificate_of(outcome))),
    )


def suggested_name(network: str, what: str, extension: str = "json") -> str:
    """
    >>> suggested_name("Helsinki.osm.pbf", "result")
    'Helsinki-result.json'
    """
    stem = re.sub(r"[^\w-]+", "-", PurePath(network).name.partition(".")[0])
    return f"{stem}-{what}.{extension}".lstrip("-")


def save_query(
    screen: PaneScreen,
    what: str,
    about: str,
    name: str,
    write: Callable[[str], object],
    extensions: Sequence[str] = (),
    check: Callable[[str], Sequence[str]] = lambda name: (),
) -> Query:
    """``write`` saves in the background. ``check`` may refuse a name first, or give warnings."""

    def save(name: str, warnings: Sequence[str]) -> None:
        def end(error: Exception | None) -> None:
            done = f"Saved the {what} as {name}"
            if warnings:
                done += f". {' '.join(warnings)}"
            style = BAD if error else NOTABLE if warnings else GOOD
            screen.say(as_fields(str(error or done)), style)

        screen.say(f"Saving {name}…", NOTABLE)
        task: Task[None] = Task(lambda _: write(name), on_end=end, must_end=True)
        screen.terminal.start(task)

    def accept(text: str) -> Query | None:
        path = os.path.expanduser(typed_path(text))  # noqa: PTH111
        if path.lstrip(".") in extensions:
            path = f"{PurePath(name).stem}.{path.lstrip('.')}"
        if path in ("", files.STANDARD_STREAM):
            raise InputError("Give the name of a file.")
        files.check_outputs({"Saving": path}, screen.terminal.files_read)
        warnings = check(path)
        if not os.path.lexists(path):
            save(path, warnings)
            return None

        def confirm(answer: str) -> Query | None:
            if answer.strip().lower() not in ("y", "yes"):
                return first
            save(path, warnings)
            return None

        return Query("Replace the file?", f"{path} exists. Type y to replace it.", confirm)

    def offer(text: str) -> list[Choice]:
        stem, _, ending = (text or name).rpartition(".")
        if not text:
            ending = ""
        elif not stem or "/" in ending:
            stem, ending = text, ""
        endings = [each for each in extensions if each.startswith(ending) and stem[-1] != "/"]
        formats = [Choice(f"{stem}.{each}", _EXTENSIONS.get(each, "")) for each in endings]
        there = [x for x in paths(text) if x.text.startswith(text) and (text or x.partial)]
        return (
            [x for x in there if x.partial and text]
            + formats
            + [x for x in there if not (x.partial and text)]
        )

    first = Query(f"Save the {what}", about, accept, name, offer)
    return first
