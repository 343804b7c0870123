"""A survey's summary, for people and for programs."""

from collections.abc import Sequence
from fractions import Fraction

from solver.studies.survey.surveyor import Status
from solver.studies.survey.tally import Fragile
from stabrad_tui.report.json_values import Json, number
from stabrad_tui.report.rows import Rows
from stabrad_tui.report.text import cost_text, counted, level_text, literal, number_text
from stabrad_tui.studies.gauges import bar, share_text
from stabrad_tui.studies.study import Block
from stabrad_tui.studies.survey.study import Survey

SUMMARY_VERSION = 1

_SHOWN, _TIES_SHOWN, _MOST_BINS, _BAR_WIDTH = 10, 5, 16, 30
_JSON_EDGES = _JSON_BINS = 100
_FAULTS = {
    Status.UNREACHABLE: "unreachable",
    Status.UNKNOWN: "with an unknown node",
    Status.SAME: "from a node to itself",
}


def blocks(survey: Survey) -> list[Block]:
    tally = survey.tally
    counts = histogram(survey, _MOST_BINS)
    most = max((pairs for _, pairs in counts), default=0)
    bars: list[tuple[str, ...]] = [
        (label, f"{pairs:,}", share_text(pairs, tally.routes), bar(pairs, most, _BAR_WIDTH))
        for label, pairs in counts
    ]
    ties = tally.tied[:_TIES_SHOWN]
    tables = [
        Rows("Margins", ("Margin", "Pairs", "Share", ""), bars),
        pair_rows(survey, f"Ties: the first {len(ties)} of {tally.ties:,}", ties),
        pair_rows(
            survey, "Most fragile pairs" + ", ties apart" * bool(ties), tally.narrowest[:_SHOWN]
        ),
        edge_rows(survey, _SHOWN),
    ]
    return ["\n".join([heading(survey), *sentences(survey)]), *(t for t in tables if t.cells)]


def heading(survey: Survey) -> str:
    cost, errors = survey.graph.costs[0].name, survey.asked.errors
    errors = f"{errors} errors" if errors in ("absolute", "relative") else f"errors from {errors!r}"
    return literal(f"{survey.graph.name}: {survey.pairs.about} · cost {cost!r} · {errors}")


def sentences(survey: Survey) -> list[str]:
    tally = survey.tally
    counts = [f"{tally.routes:,} with a route"]
    counts += [f"{n:,} {text}" for fault, text in _FAULTS.items() if (n := tally.statuses[fault])]
    done = "" if survey.is_complete else f"{survey.done:,} of "
    said = [f"{done}{counted(survey.total, 'pair')}: {', '.join(counts)}."]
    if tally.routes:
        said.append(f"Ties: {tally.ties:,} ({share_text(tally.ties, tally.routes)}).")
    if tally.capped:
        said.append(
            f"The cap of {level_text(survey.cap, percent=_in_percent(survey))} decides the radius "
            f"of {counted(tally.capped, 'pair')}; their margin says more."
        )
    return said


def histogram(survey: Survey, most_bins: int) -> list[tuple[str, int]]:
    """Each bin's label and count. Ties and infinite margins have bins of their own."""
    tally, percent = survey.tally, _in_percent(survey)
    bins = [
        (f"{number_text(start, percent=percent)} to <{number_text(end, percent=percent)}", pairs)
        for start, end, pairs in tally.histogram(most_bins)
    ]
    ends = [("0 (tie)", tally.ties)], [("∞", tally.unrivalled)]
    return ends[0] * bool(tally.ties) + bins + ends[1] * bool(tally.unrivalled)


def pair_rows(survey: Survey, title: str, pairs: Sequence[Fragile], *, brief: bool = False) -> Rows:
    """``brief`` leaves out the fractions."""
    margin_text = number_text if brief else level_text
    cells = [
        (
            *map(literal, survey.graph.nodes.names_of((pair.source, pair.target))),
            cost_text([_cost(survey, pair)]),
            margin_text(pair.margin, percent=_in_percent(survey)),
        )
        for pair in pairs
    ]
    return Rows(title, ("Source", "Target", "Cost", "Margin"), cells)


def edge_rows(survey: Survey, count: int) -> Rows:
    cells: list[tuple[str, ...]] = []
    for edge, on_route, on_rival in survey.tally.separating(count):
        link = " – " if survey.graph.two_way[edge] else " → "
        ends = link.join(map(literal, _ends(survey, edge)))
        cells.append((str(edge), ends, *(f"{n:,}" for n in (on_route + on_rival, on_route))))
    title = "Edges that most often separate a route from its rival"
    return Rows(title, ("Edge", "Ends", "Pairs", "On route"), cells)


def as_json(survey: Survey) -> Json:
    tally, graph = survey.tally, survey.graph
    return {
        "version": SUMMARY_VERSION,
        "instance": {
            "name": graph.name,
            "nodes": graph.node_count,
            "edges": graph.edge_count,
            "directed": graph.direction != "undirected",
        },
        "question": {
            "pairs": survey.pairs.about,
            "costs": [graph.costs[0].name],
            "errors": survey.asked.errors,
        },
        "complete": survey.is_complete,
        "planned": survey.total,
        "pairs": survey.done,
        "statuses": {status.value: tally.statuses[status] for status in Status},
        "cap": number(survey.cap),
        "cap_decides": tally.capped,
        "ties": tally.ties,
        "tie_share": tally.ties / tally.routes if tally.routes else None,
        "infinite": tally.unrivalled,
        "histogram": [
            {"from": number(start), "below": number(end), "pairs": pairs}
            for start, end, pairs in tally.histogram(_JSON_BINS)
        ],
        "tied": [_pair_json(survey, pair) for pair in tally.tied],
        "fragile": [_pair_json(survey, pair) for pair in tally.narrowest],
        "separating_edges": [
            {"edge": edge, "nodes": _ends(survey, edge), "on_route": route, "on_rival": rival}
            for edge, route, rival in tally.separating(_JSON_EDGES)
        ],
        "warnings": list(survey.warnings),
    }


def _pair_json(survey: Survey, pair: Fragile) -> Json:
    source, target = map(str, survey.graph.nodes.names_of((pair.source, pair.target)))
    cost, margin = number(_cost(survey, pair)), number(pair.margin)
    return {"source": source, "target": target, "cost": cost, "margin": margin}


def _cost(survey: Survey, pair: Fragile) -> Fraction:
    return Fraction(pair.units, survey.graph.costs[0].scale)


def _ends(survey: Survey, edge: int) -> list[str]:
    graph = survey.graph
    return [str(graph.nodes[ends.item(edge)]) for ends in (graph.tails, graph.heads)]


def _in_percent(survey: Survey) -> bool:
    return survey.asked.errors == "relative"
