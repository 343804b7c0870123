"""A tour on its map, with the edges that the rival swaps."""

from collections.abc import Hashable
from fractions import Fraction
from itertools import pairwise

from solver import Route
from solver.core.stretches import own_stretches
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.plot.axis import Axis
from stabrad_tui.app.plot.cells import Figure, Mark, Spot, Stroke
from stabrad_tui.app.plot.front import FrontView
from stabrad_tui.app.plot.view import Picture, line_sample
from stabrad_tui.app.shell.theme import BAD, GOOD, MUTED, ROUTE

_MOST_NAMED = 30


class TourView(FrontView):
    """Its cursor is the front's, so that the keys show one rival after another."""

    heading = "Tour"

    def picture(self, run: Run) -> Picture | str:
        graph, result = run.graph, run.result
        tour = result.route if result else run.route
        if graph is None or graph.coordinates is None or tour is None:
            return ""
        rows = graph.coordinates.tolist()
        spots = {n: (Fraction(x), Fraction(y)) for n, (x, y) in zip(graph.nodes, rows, strict=True)}
        rival = (run.point and run.rivals().get(run.point)) or (result and result.rival)
        dropped, added = (_own(tour, rival), _own(rival, tour)) if rival else ([], [])
        kept = [step for step in pairwise(tour.nodes) if step not in dropped]
        layers = ((kept, ROUTE, "."), (dropped, BAD, "x"), (added, GOOD, "+"))
        strokes = [
            Stroke([spots[a], spots[b]], style, glyph, dotted=steps is dropped)
            for steps, style, glyph in layers
            for a, b in steps
        ]
        ends = dict.fromkeys(node for step in dropped for node in step)
        named = len(spots) <= _MOST_NAMED
        marks = [
            Mark(_middle(spots[a], spots[b]), glyph, f"bold {style}")
            for steps, style, glyph in layers[1:]
            for a, b in steps
        ]
        marks[:0] = [
            Mark(at, "○", MUTED, str(n) * named) for n, at in spots.items() if n not in ends
        ]
        marks += [Mark(spots[node], "●", "bold", str(node)) for node in ends]
        x, y = (_spanning([spot[index] for spot in spots.values()]) for index in (0, 1))
        legend = [(line_sample("."), ROUTE, "tour")]
        if rival:
            legend += [("x", BAD, f"rival drops {len(dropped)}"), ("+", GOOD, f"adds {len(added)}")]
        return Picture(Figure(x, y, strokes, marks, framed=False), legend)


def _own(route: Route, other: Route) -> list[tuple[Hashable, Hashable]]:
    return [step for stretch in own_stretches(route, other) for step in pairwise(stretch.nodes)]


def _middle(one: Spot, other: Spot) -> Spot:
    return (one[0] + other[0]) / 2, (one[1] + other[1]) / 2


def _spanning(values: list[Fraction]) -> Axis:
    room = (max(values) - min(values)) / 40 or Fraction(1)
    return Axis("", "", min(values) - room, max(values) + room)
