"""The figures of every link for people, and what the report on one link says alike."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import attrgetter

from solver.core.numbers import Level
from solver.core.text import nearest_float
from solver.studies.links.figures import Link, Share
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.numbers import counted, rounded_text, total_text
from stabrad_tui.report.rows import Mark, ReportTable
from stabrad_tui.report.section import EdgeFigures
from stabrad_tui.report.text import literal
from stabrad_tui.studies.links.stretches import SAME_TRAFFIC, Streets, StreetStretch
from stabrad_tui.studies.links.study import LinksStudy
from stabrad_tui.studies.names import edge_text
from stabrad_tui.studies.study import Block

#: By heading: the field, and the words for a legend.
FIGURES = {
    "Cost": ("cost", "cost"),
    "Demand": ("demand", "demand"),
    "Tied": ("tied", "tied demand"),
    "Cut off": ("cut_off", "demand cut off when closed"),
    "Extra cost": ("extra_cost", "extra cost when closed"),
    "Rise": ("rise", "rise before any pair moves"),
}
_COSTS = ("Cost", "Extra cost", "Rise")
#: The rows of a table, and the worst links of a street map that its stretches are grown from.
_SHOWN, _MOST_GROUPED = 10, 2_000
STRETCH_NOTE = (
    "A row is a stretch of one street, along which demand stays within "
    f"{rounded_text(SAME_TRAFFIC, percent=True)}. Its figures are those of the edge that it names."
)
_NOTES = {
    "Extra cost": "Extra cost is demand times added cost when the link is closed. Tied demand has "
    "an equally short route without it. Rise is how far its cost may go up before any pair moves.",
    "Cut off": "Demand that is cut off has no route without the link.",
}


def blocks(study: LinksStudy) -> list[Block]:
    links = study.links()
    report: list[Block] = ["\n".join(_sentences(study, links))]
    streets = Streets(study.graph, links) if study.graph.streets else None
    for title, shown in (
        ("Links whose closure costs most", ("Extra cost", "Cost", "Demand", "Tied", "Rise")),
        ("Links whose closure cuts traffic off", ("Cut off", "Cost", "Demand")),
    ):
        worst = _worst(links, FIGURES[shown[0]][0], _MOST_GROUPED if streets else _SHOWN)
        listed = streets.stretches(worst) if streets else _singly(study, worst)
        if rows := list(islice(listed, _SHOWN)):
            report.append(_rows(study, rows, title, shown, _NOTES[shown[0]]))
    if streets and report[1:]:
        report.append(STRETCH_NOTE)
    first = next(iter(_worst(links, "extra_cost") or _worst(links, "demand") or links))
    hint = f"Add `link={first.edge}` for that link's steps, or `format='csv'` for every link."
    return [*report, as_flags(hint), small_print(study)]


def sentences(study: LinksStudy) -> list[str]:
    if not study.is_complete:
        return [f"{unfinished(study)} Every figure is only a partial sum."]
    return _sentences(study, study.links())


def link_rows(study: LinksStudy, edges: Iterable[int] | None = None) -> ReportTable:
    """All links, or else these. Those of a street map are joined into stretches at the end."""
    links = study.links(edges)
    if edges is not None or not (study.graph.streets and study.is_complete):
        return _rows(study, _singly(study, links), "", tuple(FIGURES))
    # This order only chooses the link that stands for a stretch, and floats sort far faster.
    ranked = sorted(links, key=lambda x: nearest_float(x.extra_cost + x.cut_off) or 0, reverse=True)
    joined = Streets(study.graph, links).stretches(ranked)
    return _rows(study, joined, "", tuple(FIGURES), STRETCH_NOTE)


def edge_figures(study: LinksStudy) -> dict[str, EdgeFigures]:
    """By the heading of their column."""
    links = study.links()
    return {
        heading: EdgeFigures(
            name,
            title,
            {link.edge: value for link in links if (value := getattr(link, name)) is not None},
            least_matters=name == "rise",
            unit=study.unit_of_cost if heading in _COSTS else "",
        )
        for heading, (name, title) in FIGURES.items()
    }


def heading(study: LinksStudy) -> str:
    graph = study.graph
    return literal(f"{graph.name}: {study.demand.about} · cost {graph.costs[0].name!r}")


def unfinished(study: LinksStudy) -> str:
    return f"Unfinished: {study.done:,} of {counted(study.total, 'source')} are summed up."


def demand_sentence(study: LinksStudy) -> str:
    """What was counted, and what was left out."""

    def share_text(share: Share) -> str:
        amount = "" if share.demand == share.pairs else f" (demand {total_text(share.demand)})"
        return counted(share.pairs, "pair") + amount

    routed, *others = study.summary()
    reasons = ("with no route", "with an unknown node", "from a node to itself")
    left = [
        f"{share_text(each)} {why}" for each, why in zip(others, reasons, strict=True) if each[0]
    ]
    return f"Counted: {share_text(routed)}." + (f" Left out: {', '.join(left)}." if left else "")


def small_print(study: LinksStudy) -> str:
    lines = heading(study), demand_sentence(study), literal(study.graph.credit)
    return "\n".join(filter(None, lines))


def _sentences(study: LinksStudy, links: Sequence[Link]) -> list[str]:
    def name(link: Link) -> str:
        return f"{edge_text(study.graph, link.edge)} (edge {link.edge})"

    said = ["No closure makes a route longer."]
    if worst := _worst(links, "extra_cost"):
        more = total_text(worst[0].extra_cost, study.unit_of_cost)
        said = [f"Closing {name(worst[0])} costs most: it adds {more} to the total cost."]
    if worst := _worst(links, "cut_off"):
        cutting, lost = sum(bool(link.cut_off) for link in links), total_text(worst[0].cut_off)
        said.append(
            f"{counted(cutting, 'link cuts', 'links cut')} traffic off when closed. Without "
            f"{name(worst[0])}, a demand of {lost} has no route."
        )
    else:
        said.append("No single closure cuts any traffic off.")
    tied, idle = sum(bool(link.tied) for link in links), sum(not link.demand for link in links)
    said.append(f"Links: {len(links):,}. With tied traffic: {tied:,}. With no traffic: {idle:,}.")
    if hard := sum(link.tied is None for link in links):
        said.append(
            f"On cycles of zero costs, where only the pairs that need a link count: {hard:,}."
        )
    if bounded := len(study.bounded()):
        said.append(f"Taken twice by a legal route, so that the rise is a bound: {bounded:,}.")
    return said


def _worst(links: Sequence[Link], name: str, count: int = 1) -> list[Link]:
    figure = attrgetter(name)
    return heapq.nlargest(count, filter(figure, links), key=figure)


def _singly(study: LinksStudy, links: Iterable[Link]) -> Iterator[StreetStretch]:
    return (StreetStretch(edge_text(study.graph, x.edge), x, (x.edge,)) for x in links)


def _rows(
    study: LinksStudy,
    stretches: Iterable[StreetStretch],
    title: str,
    shown: Sequence[str],
    note: str = "",
) -> ReportTable:
    figures = attrgetter(*(FIGURES[heading][0] for heading in shown))
    units = [study.unit_of_cost if heading in _COSTS else "" for heading in shown]
    # Most figures recur, and putting a fraction in words is slow.
    texts: dict[tuple[int, str], str] = {}

    def text(value: Level | None, unit: str) -> str:
        if (key := (id(value), unit)) not in texts:
            texts[key] = total_text(value, unit)
        return texts[key]

    cells: list[tuple[str, ...]] = []
    order, marks, bounded = [], [], study.bounded()
    for name, link, edges in stretches:
        values = figures(link)
        figure_cells = list(map(text, values, units))
        if link.edge in bounded and "Rise" in shown:
            figure_cells[shown.index("Rise")] = f"≥ {text(link.rise, study.unit_of_cost)}"
        cells.append((str(link.edge), name, *figure_cells))
        order.append((link.edge, name, *(-1 if value is None else value for value in values)))
        marks.append(Mark(edges=edges))
    return ReportTable(title, ("Edge", "Link", *shown), cells, note, marks, order)
