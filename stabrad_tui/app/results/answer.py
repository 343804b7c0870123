"""The top of the results: the figures and the sentences, or why there are none yet."""

import re
from collections.abc import Mapping

from solver import Result
from solver.core.numbers import parse_level
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.shell.sheet import Part, Sheet
from stabrad_tui.app.shell.theme import BAD, GOOD, KEY, MUTED, NOTABLE, RIVAL, ROUTE
from stabrad_tui.report import sentences
from stabrad_tui.report.questions import sections_of
from stabrad_tui.report.rows import bound_text
from stabrad_tui.report.text import cost_text, in_percent, level_text, route_text


def write_answer(sheet: Sheet, run: Run, result: Result, *, roomy: bool) -> None:
    percent = in_percent(result)
    _write_figures(sheet, result)
    if roomy:
        sheet.gap()
    styles = {
        route_text(result.route.nodes): ROUTE,
        level_text(result.margin, percent=percent): "bold",
    }
    for rival in (result.rival, result.worst_case and result.worst_case.rival):
        if rival:
            styles[sentences.rival_text(result, rival)] = RIVAL
    first, second = sentences.route_sentence(result), sentences.margin_sentence(result)
    for sentence in [first, second] if roomy else [f"{first} {second}"]:
        sheet.paragraph(*_highlighted(sentence, styles))
    for section in sections_of(result):
        sheet.paragraph(*_highlighted(section.sentence(result), styles))
    _write_gate(sheet, run, result)
    sheet.paragraph((sentences.cap_sentence(result), MUTED))
    for warning in result.warnings:
        sheet.paragraph((f"! {warning}", NOTABLE), indent=2)


def write_no_answer(sheet: Sheet, run: Run) -> None:
    if run.missing_end and run.graph:
        sheet.paragraph((f"Choose a {run.missing_end}.", f"bold {NOTABLE}"))
        sheet.gap()
        sheet.paragraph("Press ", ("enter", KEY), " in pane 1, and type a name or pick one.")
        sheet.gap()
        sheet.paragraph((f"{run.graph.name} has the nodes {run.graph.nodes.examples()}", MUTED))
    elif run.error and run.cancelled:
        sheet.paragraph((str(run.error), NOTABLE), " ", ("r", KEY), " runs it again.")
    elif run.error:
        sheet.paragraph((f"✗ {run.error}", BAD), indent=2)
        sheet.gap()
        sheet.paragraph(
            "Change a setting in pane ", ("1", KEY), ", or ", ("o", KEY), " opens a file."
        )
    else:
        if route := run.route:
            path = route_text(route.nodes)
            sheet.paragraph("Studying ", (path, ROUTE), f", at cost {cost_text(route.costs)}.")
        sheet.paragraph((f"{run.stage}…", NOTABLE))


def _write_figures(sheet: Sheet, result: Result) -> None:
    percent = in_percent(result)
    margin, radius = (
        bound_text(figure, exact=result.exact, percent=percent)
        for figure in (result.margin, result.radius)
    )
    items: list[list[Part]] = [
        [(f" margin {margin} ", f"bold reverse {GOOD if result.exact else NOTABLE}")],
        [("radius ", MUTED), (radius, "bold")],
        [("cap ", MUTED), level_text(result.cap, percent=percent)],
    ]
    if radius == margin and sum(sheet.measure(*item, "  ") for item in items) - 2 > sheet.width:
        items[1][1] = "the same"
    if result.stopped:
        items.append([("stopped early", NOTABLE)])
    sheet.flow(items)


def _write_gate(sheet: Sheet, run: Run, result: Result) -> None:
    required = run.settings.require
    if failure := sentences.gate_failure(result, required):
        sheet.paragraph((f"✗ {failure}", BAD), indent=2)
    elif required is not None:
        level = level_text(parse_level(required, "require"), percent=in_percent(result))
        sheet.paragraph((f"✓ The margin reaches the required {level}.", GOOD), indent=2)


def _highlighted(sentence: str, styles: Mapping[str, str]) -> list[Part]:
    phrases = "|".join(map(re.escape, sorted(styles, key=len, reverse=True)))
    pieces = re.split(rf"(?<!\S)({phrases})(?![\w/]|\.\d)", sentence)
    return [(piece, styles[piece] if index % 2 else "") for index, piece in enumerate(pieces)]
