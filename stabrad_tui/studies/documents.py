"""A study's report, in each of its formats."""

import re
from collections.abc import Iterator

from stabrad_tui.report.json_values import Json, json_text
from stabrad_tui.report.maps import map_text
from stabrad_tui.report.rows import ReportTable
from stabrad_tui.report.table import Page
from stabrad_tui.studies.experiment import Experiment
from stabrad_tui.studies.experiment import report as experiment_report
from stabrad_tui.studies.links import LinksStudy, steps_report
from stabrad_tui.studies.links import data as links_data
from stabrad_tui.studies.links import report as links_report
from stabrad_tui.studies.study import Block, Study
from stabrad_tui.studies.survey import Survey
from stabrad_tui.studies.survey import report as survey_report

_MARKDOWN_MARKS = re.compile(r"[\\`*_|<>&$~]|\](?=\()")
_LATEX = str.maketrans(
    {mark: f"\\{mark}" for mark in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "]": "{]}", "*": "{*}"}
    | {"∞": r"$\infty$", "–": "--"}
)


def blocks(study: Study, *, wide: bool = False) -> list[Block]:
    """The report for people. Unless ``wide``, it suits 80 columns."""
    if isinstance(study, Survey):
        return survey_report.blocks(study)
    if isinstance(study, LinksStudy):
        if not study.is_complete:
            unfinished = links_report.unfinished(study)
            return [f"{unfinished} No figure is shown, since each needs them all."]
        return links_report.blocks(study) if study.edge is None else steps_report.blocks(study)
    assert isinstance(study, Experiment)
    return experiment_report.blocks(study, wide=wide)


def as_json(study: Study) -> Json:
    """The report for programs. Fields may be added, but never renamed or removed."""
    if isinstance(study, Survey):
        return survey_report.as_json(study)
    if isinstance(study, LinksStudy):
        return links_data.as_json(study)
    assert isinstance(study, Experiment)
    return experiment_report.as_json(study)


def report_text(study: Study, form: str, *, ascii_only: bool, for_terminal: bool) -> str:
    if form == "json":
        return json_text(as_json(study))
    if form == "table":
        return _page(blocks(study), ascii_only).render(for_terminal=for_terminal)
    if isinstance(study, LinksStudy):
        if not study.is_complete:
            # These formats have no place to say so.
            return ""
        if form == "csv":
            return links_data.csv_text(study)
        return map_text(study.graph, links_data.map_content(study), form)
    write = _markdown if form == "markdown" else _latex
    return "\n\n".join(text for block in blocks(study, wide=True) for text in write(block)) + "\n"


def _page(blocks: list[Block], ascii_only: bool) -> Page:
    page = Page(ascii_only=ascii_only)
    for block in blocks:
        if isinstance(block, str):
            page.paragraph(block)
        else:
            page.table(block)
    return page


def _markdown(block: Block) -> Iterator[str]:
    if isinstance(block, str):
        if block:
            yield _in_markdown(block)
        return
    if block.title:
        yield f"**{_in_markdown(block.title)}**"
    header, *body = ([*map(_in_markdown, row)] for row in (block.header, *block.cells))
    rule = ["---", *["---:"] * (len(header) - 1)]
    yield "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *body))
    yield from _markdown(block.note)


def _in_markdown(text: str) -> str:
    return _MARKDOWN_MARKS.sub(r"\\\g<0>", text)


def _latex(block: Block) -> Iterator[str]:
    """For ``\\input``. It needs no package."""
    if isinstance(block, str):
        if block:
            yield block.translate(_LATEX)
        return
    yield "\n".join(_latex_table(block))
    yield from _latex(block.note)


def _latex_table(rows: ReportTable) -> Iterator[str]:
    yield r"\begin{table}[ht]"
    yield r"\centering\scriptsize\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.4}"
    if rows.title:
        yield rf"\caption{{{rows.title.translate(_LATEX)}}}"
    yield rf"\begin{{tabular}}{{l{'r' * (len(rows.header) - 1)}}}"
    header, *body = (" & ".join(map(_latex_cell, r)) + r" \\" for r in (rows.header, *rows.cells))
    yield from (r"\hline", header, r"\hline", *body, r"\hline", r"\end{tabular}", r"\end{table}")


def _latex_cell(cell: str) -> str:
    fraction = re.fullmatch(r"(\d+)/(\d+)", cell)
    return rf"$\frac{{{fraction[1]}}}{{{fraction[2]}}}$" if fraction else cell.translate(_LATEX)
