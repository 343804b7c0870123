"""One link's steps, for people."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from solver.core.numbers import Level
from solver.studies.links.figures import Flow, LinkSteps, Step
from stabrad_tui.report.numbers import cost_text, total_text
from stabrad_tui.report.rows import Mark, ReportTable
from stabrad_tui.report.text import way_text
from stabrad_tui.studies.links.report import small_print, unfinished
from stabrad_tui.studies.links.study import LinksStudy
from stabrad_tui.studies.names import edge_text, pair_text
from stabrad_tui.studies.study import Block

_STEPS_SHOWN, _STEPS_WITH_PAIRS = 16, 4
_PLOT_WIDTH, _PLOT_HEIGHT = 72, 10
_DETOUR_NODES = 7


def blocks(study: LinksStudy) -> list[Block]:
    link = study.steps()
    report: list[Block] = ["\n".join(sentences(study))]
    if link.steps:
        shown = link.nearest(_STEPS_SHOWN)
        rows = step_rows(study, shown)
        if len(shown) < len(link.steps):
            note = (
                f"These are the {len(shown)} of {len(link.steps):,} steps nearest to today's cost."
            )
            rows = replace(rows, note=f"{note} CSV and JSON hold all.")
        moves = move_rows(study, *(link.steps[at] for at in link.nearest(_STEPS_WITH_PAIRS)))
        title = "The largest pairs of the nearest steps"
        plot = "\n".join(plot_lines(study, _PLOT_WIDTH, _PLOT_HEIGHT))
        report += [f"Demand on the link, by its cost\n{plot}", rows, replace(moves, title=title)]
    return [*report, small_print(study)]


def sentences(study: LinksStudy) -> list[str]:
    if not study.is_complete:
        return [unfinished(study)]
    link = study.steps()
    name, unit = edge_text(study.graph, link.edge), study.unit_of_cost
    cost, needed = cost_text(link.cost, unit), total_text(link.demand_at(link.cost))
    effects = []
    if link.extra_cost:
        effects.append(f"adds {total_text(link.extra_cost, unit)} to the total cost")
    if link.cut_off:
        effects.append(f"cuts off a demand of {total_text(link.cut_off)}")
    return [
        f"{name} (edge {link.edge}) costs {cost}, and a demand of {needed} needs it.",
        *_range_sentences(link, unit, is_metric=study.graph.costs[0].scale == 1 and not unit),
        f"Closing it {' and '.join(effects) or 'costs nothing'}.",
        *["Some legal routes take it twice, so their steps are lower bounds."] * (not link.exact),
    ]


def _range_sentences(link: LinkSteps, unit: str, *, is_metric: bool) -> list[str]:
    """Where nothing moves, and what happens at the top. A router's metric is a whole number."""
    if link.safe_range is None:
        who = f"Another {total_text(link.tied)}"
        change = "change" if link.cost else "rise"
        return [
            f"{who} is tied with a route without it, so any {change} of its cost moves traffic."
        ]
    low, high = link.safe_range
    what = "nothing" if link.cost else "nothing that needs it"
    least = min(math.floor(low) + 1, link.cost)
    most = None if high == math.inf else math.ceil(high) - 1
    whole = f"from {least} up" if most is None else f"from {least} to {most} {unit}".strip()
    if is_metric and least == most:
        said = f"Any other whole metric than {least} moves traffic."
    elif is_metric:
        said = f"Any metric {whole} moves {what}."
    else:
        limits = {"above": low, "below": high}
        bounds = [f"{side} {cost_text(x, unit)}" for side, x in limits.items() if 0 < x < math.inf]
        said = f"{' '.join(['Any cost', ' and '.join(bounds)]).strip()} moves {what}"
        has_whole = link.cost.denominator == 1 and bounds and least != most
        said += f": in whole numbers, {whole}." if has_whole else "."
    if high == math.inf or not link.exact:
        return [said]
    rise = cost_text(high - link.cost, unit)
    tie = "some traffic ties with a route without it"
    return [said, f"At {cost_text(high, unit)}, a rise of {rise}, {tie}."]


def step_rows(study: LinksStudy, places: Iterable[int] | None = None) -> ReportTable:
    """All the steps, or those at these places."""
    link = study.steps()
    needing = _needing(link)
    cells: list[tuple[str, ...]] = []
    order = []
    for at in range(len(link.steps)) if places is None else places:
        cost, demand, pairs, _ = link.steps[at]
        figures = total_text(demand), f"{pairs:,}", total_text(needing[at + 1])
        cells.append((_cost(study, cost), _effect(link, cost), *figures))
        order.append((cost, cost, demand, pairs, needing[at + 1]))
    return ReportTable(
        "Steps", ("Cost", "Traffic", "Demand", "Pairs", "Left above"), cells, order=order
    )


def move_rows(study: LinksStudy, *steps: Step) -> ReportTable:
    """The largest pairs of these steps, and where they go without the link."""
    flows = [(step.cost, flow) for step in steps for flow in study.with_detours(step).largest]
    cells: list[tuple[str, ...]] = [
        (_cost(study, cost), pair_text(study.graph, *flow[:2]), total_text(flow.demand), _way(flow))
        for cost, flow in flows
    ]
    marks = [Mark(route=flow.detour) for _, flow in flows]
    return ReportTable("", ("Cost", "Pair", "Demand", "Way without the link"), cells, marks=marks)


def plot_lines(study: LinksStudy, width: int, height: int) -> list[str]:
    """The demand that needs the link at each cost, with today's marked, in so many cells."""
    link = study.steps()
    costs, needing = [step.cost for step in link.steps], _needing(link)
    top, label = needing[0] or 1, total_text(needing[0])
    columns, levels = max(width - len(label) - 2, 8), max(height - 3, 1)
    last = Fraction(max(cost for cost in (*costs, link.cost) if cost < math.inf)) or Fraction(1)
    # The last step comes a little before the end, to show what is left after it.
    span = columns - max(columns // 12, 2)
    today = int(link.cost * span / last)
    at = [link.cost if column == today else last * column / span for column in range(columns)]
    demands = (needing[bisect_right(costs, cost)] for cost in at)
    heights = [max(round(levels * demand / top), bool(demand)) for demand in demands]
    lines = []
    for level in range(levels, 0, -1):
        cells = ["█" if reached >= level else " " for reached in heights]
        cells[today] = "▒" if heights[today] >= level else "┊"
        lines.append(f"{label * (level == levels):>{len(label)}} │{''.join(cells)}".rstrip())
    indent, end, mark = (
        " " * (len(label) + 2),
        total_text(last, study.unit_of_cost),
        f"today {_cost(study, link.cost)}",
    )
    pointer = f"{mark} ▲".rjust(today + 1) if today > len(mark) else f"{' ' * today}▲ {mark}"
    axis = f"{'0':>{len(label)}} └{'─' * span}┬{'─' * (columns - span - 1)}"
    return [*lines, axis, f"{indent}0{end:>{span}}", indent + pointer]


def _needing(link: LinkSteps) -> list[Fraction]:
    """The demand that needs the link just below each step, and then above the last."""
    demands = (step.demand for step in reversed(link.steps))
    return list(accumulate(demands, initial=Fraction(0)))[::-1]


def _cost(study: LinksStudy, cost: Level) -> str:
    return cost_text(cost, study.unit_of_cost) if isinstance(cost, Fraction) else "closed"


def _effect(link: LinkSteps, cost: Level) -> str:
    if cost == math.inf:
        return "is cut off"
    if cost == link.cost:
        return "is tied today"
    return "comes below it" if cost < link.cost else "leaves above it"


def _way(flow: Flow) -> str:
    return way_text(flow.detour, _DETOUR_NODES) if flow.detour else "none"
