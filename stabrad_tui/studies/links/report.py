"""The figures of every link for people, and what the report on one link says alike."""

import heapq
from collections.abc import Iterable, Sequence
from operator import attrgetter

from solver.studies.links.figures import Link, Share
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.numbers import counted, total_text
from stabrad_tui.report.rows import Mark, ReportTable
from stabrad_tui.report.section import EdgeFigures
from stabrad_tui.report.text import literal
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
_SHOWN = 10
_NOTES = {
    "Extra cost": "Extra cost is demand times added cost when the link is closed. Tied demand has "
    "an equally short route without it. Rise is how far its cost may go up before any pair moves.",
    "Cut off": "Demand that is cut off has no route without the link.",
}


def blocks(study: LinksStudy) -> list[Block]:
    links = study.links()
    report: list[Block] = ["\n".join(_sentences(study, links))]
    for title, shown in (
        ("Links whose closure costs most", ("Extra cost", "Cost", "Demand", "Tied", "Rise")),
        ("Links whose closure cuts traffic off", ("Cut off", "Cost", "Demand")),
    ):
        if worst := _worst(links, FIGURES[shown[0]][0]):
            report.append(_rows(study, worst, title, shown, _NOTES[shown[0]]))
    first = next(iter(_worst(links, "extra_cost") or _worst(links, "demand") or links))
    hint = f"Add `link={first.edge}` for that link's steps, or `format='csv'` for every link."
    return [*report, as_flags(hint), small_print(study)]


def sentences(study: LinksStudy) -> list[str]:
    if not study.is_complete:
        return [f"{unfinished(study)} Every figure is only a partial sum."]
    return _sentences(study, study.links())


def link_rows(study: LinksStudy, edges: Iterable[int] | None = None) -> ReportTable:
    """All links in input order, or else these."""
    return _rows(study, study.links(edges), "", tuple(FIGURES))


def edge_figures(study: LinksStudy) -> dict[str, EdgeFigures]:
    """By the heading of their column."""
    links = study.links()
    return {
        heading: EdgeFigures(
            name,
            title,
            {link.edge: value for link in links if (value := getattr(link, name)) is not None},
            least_matters=name == "rise",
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
        more = total_text(worst[0].extra_cost)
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
    return said


def _worst(links: Sequence[Link], name: str) -> list[Link]:
    figure = attrgetter(name)
    return heapq.nlargest(_SHOWN, filter(figure, links), key=figure)


def _rows(
    study: LinksStudy, links: Sequence[Link], title: str, shown: Sequence[str], note: str = ""
) -> ReportTable:
    figures = attrgetter(*(FIGURES[heading][0] for heading in shown))
    # Most figures recur, and putting a fraction in words is slow.
    texts: dict[int, str] = {}
    cells: list[tuple[str, ...]] = []
    order = []
    for link in links:
        name, values = edge_text(study.graph, link.edge), figures(link)
        for value in values:
            if id(value) not in texts:
                texts[id(value)] = total_text(value)
        cells.append((str(link.edge), name, *(texts[id(value)] for value in values)))
        order.append((link.edge, name, *(-1 if value is None else value for value in values)))
    marks = [Mark(edges=(link.edge,)) for link in links]
    return ReportTable(title, ("Edge", "Link", *shown), cells, note, marks, order)
