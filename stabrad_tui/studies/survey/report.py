"""A survey's summary, for people and for programs."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from solver.studies.survey.answers import Status
from solver.studies.survey.tally import Fragile
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.json_values import Json, number
from stabrad_tui.report.numbers import cost_text, counted, number_text, share_text
from stabrad_tui.report.rows import Mark, ReportTable
from stabrad_tui.report.section import EdgeFigures
from stabrad_tui.report.text import bar, literal
from stabrad_tui.studies.names import edge_text, instance_json, pair_json
from stabrad_tui.studies.study import Block
from stabrad_tui.studies.survey.study import Survey

SUMMARY_VERSION = 1

_SHOWN, _TIES_SHOWN, _MOST_BINS, _BAR_WIDTH = 10, 5, 16, 30
#: Within these, all bins are written without an exponent.
_PLAIN_POWERS = range(-7, 13)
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
        (label, f"{pairs:,}", share_text(pairs / tally.routes), bar(pairs, most, _BAR_WIDTH))
        for label, pairs in counts
    ]
    ties = tally.tied[:_TIES_SHOWN]
    tables = [
        ReportTable("Margins", ("Margin", "Pairs", "Share", ""), bars),
        pair_rows(survey, f"Ties: the first {len(ties)} of {tally.ties:,}", ties),
        pair_rows(
            survey,
            "Most fragile pairs, ties apart" if ties else "Most fragile pairs",
            tally.narrowest[:_SHOWN],
        ),
        edge_rows(survey, _SHOWN),
    ]
    return [
        "\n".join([heading(survey), *sentences(survey)]),
        *(t for t in tables if t.cells),
        *filter(None, [literal(survey.graph.credit)]),
    ]


def heading(survey: Survey) -> str:
    cost, errors = survey.graph.costs[0].name, survey.asked.error_model().title
    return literal(f"{survey.graph.name}: {survey.pairs.about} · cost {cost!r} · {errors}")


def sentences(survey: Survey) -> list[str]:
    tally = survey.tally
    counts = [f"{tally.routes:,} with a route"]
    counts += [f"{n:,} {text}" for fault, text in _FAULTS.items() if (n := tally.statuses[fault])]
    done = "" if survey.is_complete else f"{survey.done:,} of "
    said = [f"{done}{counted(survey.total, 'pair')}: {', '.join(counts)}."]
    if tally.routes:
        said.append(f"Ties: {tally.ties:,} ({share_text(tally.ties / tally.routes)}).")
    if tally.capped:
        said.append(
            f"The cap of {number_text(survey.cap, percent=_in_percent(survey))} decides the radius "
            f"of {counted(tally.capped, 'pair')}; their margin says more."
        )
    return said


def histogram(survey: Survey, most_bins: int) -> list[tuple[str, int]]:
    """Each bin's label and count. Ties and infinite margins have bins of their own."""
    tally, percent = survey.tally, _in_percent(survey)
    found = tally.histogram(most_bins)
    bounds = [100 * bound if percent else bound for each in found for bound in each[:2]]
    decimals = [(Decimal(bound.numerator) / bound.denominator).normalize() for bound in bounds]
    style = "f" if all(each.adjusted() in _PLAIN_POWERS for each in decimals) else "e"
    texts = [format(each, style) + "%" * percent for each in decimals]
    bins = [
        (f"{start} to <{end}", each.pairs)
        for start, end, each in zip(texts[::2], texts[1::2], found, strict=True)
    ]
    if tally.ties:
        bins.insert(0, ("0 (tie)", tally.ties))
    if tally.unrivalled:
        bins.append(("∞", tally.unrivalled))
    return bins


def pair_rows(survey: Survey, title: str, pairs: Sequence[Fragile]) -> ReportTable:
    percent, label = _in_percent(survey), survey.graph.nodes.label
    order = [(label(p.source), label(p.target), _cost(survey, p), p.margin) for p in pairs]
    cells: list[tuple[str, ...]] = [
        (
            *map(literal, ends),
            cost_text(cost, survey.graph.costs[0].unit),
            number_text(margin, percent=percent),
        )
        for *ends, cost, margin in order
    ]
    return ReportTable(title, ("Source", "Target", "Cost", "Margin"), cells, order=order)


def edge_rows(survey: Survey, count: int | None) -> ReportTable:
    """So many of the separating edges, or with None all."""
    order = [
        (edge, edge_text(survey.graph, edge), on_route + on_rival, on_route)
        for edge, on_route, on_rival in survey.tally.separating(count or survey.graph.edge_count)
    ]
    return ReportTable(
        "Edges that most often separate a route from its rival",
        ("Edge", "Ends", "Pairs", "On route"),
        [(str(edge), ends, f"{pairs:,}", f"{on_route:,}") for edge, ends, pairs, on_route in order],
        marks=[Mark(edges=(row[0],)) for row in order],
        order=order,
    )


def edge_figures(survey: Survey) -> EdgeFigures:
    counts = survey.tally.route_only + survey.tally.rival_only
    title = "pairs whose route and rival it separates"
    return EdgeFigures("pairs", title, counts, least_matters=False)


def as_json(survey: Survey) -> Json:
    tally, graph = survey.tally, survey.graph
    return {
        "version": SUMMARY_VERSION,
        "instance": instance_json(graph),
        "question": {
            "pairs": survey.pairs.about,
            "costs": [graph.costs[0].name],
            "errors": survey.asked.error_model().name,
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
        "separating_edges": [_edge_json(survey, *each) for each in tally.separating(_JSON_EDGES)],
        "warnings": list(map(as_flags, survey.warnings)),
    }


def _pair_json(survey: Survey, pair: Fragile) -> Json:
    ends = pair_json(survey.graph, *survey.graph.nodes.names_of((pair.source, pair.target)))
    return ends | {"cost": number(_cost(survey, pair)), "margin": number(pair.margin)}


def _edge_json(survey: Survey, edge: int, on_route: int, on_rival: int) -> Json:
    graph = survey.graph
    ends = graph.tails.item(edge), graph.heads.item(edge)
    return {
        "edge": edge,
        "nodes": list(map(str, graph.nodes.names_of(ends))),
        "on_route": on_route,
        "on_rival": on_rival,
        **({"labels": list(graph.nodes.labels_of(ends))} if graph.nodes.aliases else {}),
        **({"street": graph.streets[edge]} if graph.streets else {}),
    }


def _cost(survey: Survey, pair: Fragile) -> Fraction:
    return Fraction(pair.units, survey.graph.costs[0].scale)


def _in_percent(survey: Survey) -> bool:
    return survey.asked.error_model().in_percent
