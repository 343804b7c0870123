"""The answer in words, or why there is none yet."""

import re
from collections.abc import Mapping
from dataclasses import replace

from solver import Result, StoppedError
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.shell.sheet import Part, TextSheet
from stabrad_tui.app.shell.theme import BAD, GOOD, KEY, MUTED, NOTABLE, RIVAL, ROUTE
from stabrad_tui.options.spelling import as_fields
from stabrad_tui.report import sentences
from stabrad_tui.report.questions import sections_of
from stabrad_tui.report.questions.advice import assumption
from stabrad_tui.report.text import amount_text, way_text

#: The glyph says without colour what the colour says.
_TONES = {"good": ("✓", GOOD), "doubtful": ("!", NOTABLE), "bad": ("✗", BAD)}


def as_selected(run: Run, result: Result) -> Result:
    """The result as it would be for the Pareto-optimal route that is selected."""
    chosen = run.mark and run.mark.route
    for option in result.pareto if chosen and chosen != result.route else ():
        if option.route == chosen:
            radius = None if option.margin is None else min(option.margin, result.cap)
            result = replace(result, route=option.route, rival=option.rival, pareto=())
            return replace(result, radius=radius, margin=option.margin, exact=option.exact)
    return result


def write_headline(sheet: TextSheet, run: Run, result: Result) -> None:
    figure, verdict, tone = sentences.headline(result, run.required)
    glyph, colour = _TONES[tone]
    items: list[list[Part]] = [[(f" {glyph} {figure} ", f"bold reverse {colour}")]]
    # A long verdict starts beside its badge, and does not leave that a line to itself.
    items += [
        [(word, f"bold {colour}")] for word in (verdict.split(" ") if result.advice else [verdict])
    ]
    if result.stopped and result.radius is not None and not run.is_whole:
        items.append([("(stopped early)", NOTABLE)])
    sheet.flow(items, " ")


def said(result: Result) -> dict[str, list[tuple[str, str]]]:
    """The paragraph about the route and its margin, under "", and that of each question."""
    styles = {way_text(result.route): ROUTE}
    if result.margin is not None:
        styles[amount_text(result, result.margin)] = "bold"
    for rival in (result.rival, result.worst_case and result.worst_case.rival):
        if rival:
            styles[sentences.rival_text(result, rival)] = RIVAL
    texts = {"": "" if result.advice else sentences.answer(result)}
    texts |= {section.field: section.sentence(result) for section in sections_of(result)}
    return {field: _highlighted(as_fields(text), styles) for field, text in texts.items()}


def write_cautions(sheet: TextSheet, run: Run, result: Result, *, brief: bool = False) -> None:
    """What was required of the margin, and the warnings. In brief, one line starts on those."""
    if brief:
        count = f"{len(result.warnings)} warnings: " if len(result.warnings) > 1 else ""
        for warning in result.warnings[:1]:
            text = as_fields(warning).removeprefix(f"{result.instance.name}: ")
            sheet.line((f"! {count}{text}", NOTABLE))
        return
    if failure := sentences.gate_failure(result, run.required):
        sheet.paragraph((f"✗ {as_fields(failure)}", BAD), indent=2)
    elif required := run.required:
        sheet.paragraph((f"✓ The margin reaches the required {required.level}.", GOOD), indent=2)
    for warning in result.warnings:
        sheet.paragraph((f"! {as_fields(warning)}", NOTABLE), indent=2)


def remarks(result: Result) -> list[str]:
    return [*result.notes, assumption(result) if result.advice else sentences.cap_sentence(result)]


def write_remarks(sheet: TextSheet, result: Result) -> None:
    for text in remarks(result):
        sheet.paragraph((as_fields(text), MUTED))


def write_no_answer(sheet: TextSheet, run: Run) -> None:
    if run.missing_end and run.graph:
        sheet.paragraph((f"Choose a {run.missing_end}.", f"bold {NOTABLE}"))
        kinds = "a street, a crossing (A & B) or LAT,LON" if run.graph.streets else "a name"
        if run.graph.gazetteer:
            kinds = f"a place, an address, {kinds}"
        sheet.paragraph("Press ", ("enter", KEY), f", and type {kinds}. A part of it will do.")
        for warning in run.graph.warnings:
            sheet.gap()
            sheet.paragraph((f"! {as_fields(warning)}", NOTABLE), indent=2)
    elif isinstance(run.error, StoppedError):
        sheet.paragraph((as_fields(str(run.error)), NOTABLE), " ", ("r", KEY), " runs it again.")
    elif run.error:
        sheet.paragraph((f"✗ {as_fields(str(run.error))}", BAD), indent=2)
    else:
        sheet.paragraph((f"{run.stage}…", f"bold {NOTABLE}"))
        if route := run.route:
            path = way_text(route)
            sheet.paragraph("Studying ", (path, ROUTE), f", at cost {run.costs_text(route)}.")
        sheet.paragraph(("x", KEY), (f" stops, and keeps {run.kept}.", MUTED))


def write_last_answer(sheet: TextSheet, run: Run) -> None:
    """A run that fails leaves the answer before it in sight."""
    if outcome := run.outcome:
        sheet.gap()
        sheet.paragraph(
            (f"The last answer, of run {run.number}. ", MUTED), ("[", KEY), (" goes back.", MUTED)
        )
        write_headline(sheet, run, outcome.result)
        if not outcome.result.advice:
            sheet.paragraph((as_fields(sentences.answer(outcome.result)), MUTED))


def _highlighted(sentence: str, styles: Mapping[str, str]) -> list[tuple[str, str]]:
    phrases = "|".join(map(re.escape, sorted(styles, key=len, reverse=True)))
    pieces = re.split(rf"(?<!\S)({phrases})(?![\w/%]|\.\d)", sentence)
    return [(piece, styles[piece] if index % 2 else "") for index, piece in enumerate(pieces)]
