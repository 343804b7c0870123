"""Links for programs. Fields and columns may be added, but never renamed or removed."""

from fractions import Fraction
from typing import cast

from solver import Graph
from solver.core.memo import Memo
from solver.core.numbers import Level
from solver.core.route import describe
from solver.studies.links.figures import Flow, Link, Step
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.csv_values import Row, rows_text, units_cell
from stabrad_tui.report.json_values import Json, number, own_id, route_json
from stabrad_tui.report.maps.content import MapContent
from stabrad_tui.report.numbers import cost_text
from stabrad_tui.report.section import Drawn, EdgeFigures
from stabrad_tui.report.text import spreadsheet_safe
from stabrad_tui.studies.links import report, steps_report
from stabrad_tui.studies.links.study import LinksStudy
from stabrad_tui.studies.names import edge_json, edge_text, instance_json, pair_json, pair_text

LINKS_VERSION = 1

_FIGURES = Link._fields[Link._fields.index("cost") :]
_STEP_COLUMNS = ("cost", "demand", "pairs", "edge", "link_cost", "version")
_STEPS_DRAWN = 4


def as_json(study: LinksStudy) -> Json:
    """An unfinished study has no figures, so that no program takes partial sums for whole."""
    graph, name = study.graph, "links" if study.edge is None else "link"
    document = {
        "version": LINKS_VERSION,
        "instance": instance_json(graph),
        "question": {"pairs": study.demand.about, "costs": [graph.costs[0].name]},
        "complete": study.is_complete,
        "planned": study.total,
        "sources": study.done,
        "demand": None,
        name: None,
        "warnings": list(map(as_flags, study.warnings)),
    }
    if study.is_complete:
        document["demand"] = {
            fate: {"pairs": share.pairs, "demand": number(share.demand)}
            for fate, share in study.summary()._asdict().items()
        }
        document[name] = _links_json(study) if study.edge is None else _link_json(study)
    return document


def csv_text(study: LinksStudy) -> str:
    graph, cell = study.graph, Memo(units_cell)
    last: Row = {"version": LINKS_VERSION} | ({"credit": graph.credit} if graph.credit else {})

    def figure(value: Level | None) -> str:
        if isinstance(value, Fraction):
            return cell[value.denominator](value.numerator)
        return "" if value is None else "inf"

    def id_cell(edge: int) -> Row:
        # A negative number is no formula, and must still match the layer's own.
        ids = own_id(graph, edge).items()
        return {
            key: x if x.removeprefix("-").isdecimal() else spreadsheet_safe(x) for key, x in ids
        }

    def link_row(link: Link) -> Row:
        names = edge_json(graph, link.edge)
        ends = {side: spreadsheet_safe(names.pop(side)) for side in ("source", "target")}
        figures = {name: figure(getattr(link, name)) for name in _FIGURES}
        row: Row = {"edge": names.pop("edge"), **ends, **figures, **last}
        row |= {name: spreadsheet_safe(text) for name, text in names.items()}
        return row | id_cell(link.edge) | _bound(study, link.edge in bounded, "rise")

    if study.edge is None:
        bounded = study.bounded()
        return rows_text(map(link_row, study.links()))
    link = study.steps()
    own = link.edge, figure(link.cost), LINKS_VERSION
    last |= id_cell(link.edge) | _bound(study, not link.exact, "cost")
    rows = (
        dict(zip(_STEP_COLUMNS, (figure(cost), figure(demand), pairs, *own), strict=True)) | last
        for cost, demand, pairs, _ in link.steps
    )
    return rows_text(rows) or ",".join(_STEP_COLUMNS) + "\n"


def map_content(study: LinksStudy) -> MapContent:
    graph, facts = study.graph, {"pairs": study.demand.about}
    if study.edge is None:
        figures = report.edge_figures(study)
        del figures["Cost"]
        edges = [figures.pop("Extra cost"), *figures.values()]
        if graph.rules:
            marks = dict.fromkeys(range(graph.edge_count), False)
            marks |= dict.fromkeys(study.bounded(), True)
            edges.append(EdgeFigures("rise_is_bound", "", cast(dict[int, Level], marks)))
        caption = " ".join(report.sentences(study)[:2])
        return MapContent(caption, edges=edges, facts=facts, warnings=study.warnings)
    link = study.steps()
    ends = graph.tails.item(link.edge), graph.heads.item(link.edge)
    own: dict[str, Level | int] = {
        "edge": link.edge,
        "extra_cost": link.extra_cost,
        "cut_off": link.cut_off,
    }
    routes = [Drawn("link", describe(graph, ends, (link.edge,)), edge_text(graph, link.edge), own)]
    for step in (link.steps[at] for at in link.nearest(_STEPS_DRAWN)):
        if (flow := step.largest[0]).detour:
            when = f"above {cost_text(step.cost, study.unit_of_cost)}"
            caption = f"{when}: {pair_text(graph, flow.source, flow.target)}"
            moved = {"step": step.cost, "demand": flow.demand}
            routes.append(Drawn("detour", flow.detour, caption, moved))
    caption = " ".join(steps_report.sentences(study))
    return MapContent(caption, routes, facts=facts, warnings=study.warnings)


def _bound(study: LinksStudy, is_bound: bool, figure: str) -> dict[str, bool]:
    """Under rules of the road, whether a figure is only a lower bound."""
    return {f"{figure}_is_bound": is_bound} if study.graph.rules else {}


def _links_json(study: LinksStudy) -> list[Json]:
    bounded = study.bounded()
    return [
        edge_json(study.graph, link.edge)
        | {name: number(getattr(link, name)) for name in _FIGURES}
        | own_id(study.graph, link.edge)
        | _bound(study, link.edge in bounded, "rise")
        for link in study.links()
    ]


def _link_json(study: LinksStudy) -> Json:
    link = study.steps()
    safe = link.safe_range
    return edge_json(study.graph, link.edge) | {
        **{name: number(getattr(link, name)) for name in ("cost", "cut_off", "extra_cost")},
        "safe_range": safe and {"above": number(safe[0]), "below": number(safe[1])},
        "steps": [_step_json(study.graph, step) for step in link.steps],
        **own_id(study.graph, link.edge),
        **_bound(study, not link.exact, "steps"),
    }


def _step_json(graph: Graph, step: Step) -> Json:
    def flow_json(flow: Flow) -> Json:
        figures = {"demand": number(flow.demand), "detour": route_json(flow.detour)}
        return pair_json(graph, flow.source, flow.target) | figures

    return {
        "cost": number(step.cost),
        "demand": number(step.demand),
        "pairs": step.pairs,
        "largest": list(map(flow_json, step.largest)),
    }
