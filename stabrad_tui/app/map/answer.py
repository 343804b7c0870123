"""An answer as a scene: the route, its rivals, its ends, and the figures of its edges."""

from dataclasses import replace

from solver import Graph, Result, Route
from solver.core.arrays import np
from solver.problems.paths.places import node_text
from stabrad_tui.app.map.scene import (
    Layer,
    Pen,
    Pin,
    Scene,
    band_layers,
    band_styles,
    layer_of,
)
from stabrad_tui.app.map.viewport import Extent, Points
from stabrad_tui.app.shell.theme import BAD, CURSOR, GOOD, NOTABLE, RIVAL, ROUTE
from stabrad_tui.report.maps.bands import bands
from stabrad_tui.report.maps.content import drawn_routes
from stabrad_tui.report.maps.plane import plane_of, street_labels
from stabrad_tui.report.questions import sections_of
from stabrad_tui.report.rows import Mark
from stabrad_tui.report.section import EdgeFigures

_STREETS_NAMED = 8


def route_scene(graph: Graph, route: Route, result: Result | None, topic: str) -> Scene:
    """``topic`` is the question whose figures colour the edges, if it has any."""
    scene, own = Scene(graph), set(route.edges)
    figures = _figures(result, topic) if result else None
    scene.title = figures.title if figures else ""
    found = bands(figures) if figures else []
    on, off = (
        [band._replace(edges=[e for e in band.edges if (e in own) is side]) for band in found]
        for side in (True, False)
    )
    is_corridor = figures is not None and not figures.least_matters
    styles = band_styles(figures) if figures else ()
    scene.layers += band_layers(graph, off, styles, Pen.THIN, "abcd")
    drawn = [each for each in drawn_routes(result) if each.route != route] if result else []
    others = list(dict.fromkeys(each.route for each in drawn if each.role != "given"))
    # A corridor is made of the rivals, which would hide its colours.
    taken = own.union(figures.values if figures and is_corridor else ())
    detours = {edge for other in others for edge in other.edges} - taken
    name = ("alternative" if result and result.advice else "rival") + "s" * (len(others) > 1)
    if result and result.pareto:
        name = "other routes"
    scene.layer(detours, RIVAL, "o", name)
    for given in (each for each in drawn if each.role == "given"):
        lines = layer_of(graph, (edge for edge in given.route.edges if edge not in own))
        scene.layers.append(Layer(*lines[:2], NOTABLE, "y", given.caption, needs_colour=True))
    covered = sum(len(band.edges) for band in on) == len(own)
    scene.layer(route.edges, f"bold {ROUTE}", "#", "" if covered else "route", Pen.THICK)
    scene.layers += band_layers(graph, on, styles, Pen.THICK)
    points = plane_of(graph).nodes[[graph.nodes.index_of(name) or 0 for name in route.nodes]]
    scene.layers.append(_bridges(points))
    all_routes = layer_of(graph, own.union(*(each.route.edges for each in drawn)))
    scene.offer("route", Extent.of(points, all_routes.starts, all_routes.ends))
    # The last pins are labelled first.
    for street, segment in street_labels(graph, route.edges, _STREETS_NAMED)[::-1]:
        x, y = segment.mean(axis=0)
        scene.pins.append(Pin((x, y), "", ROUTE, street))
    for node, glyph in ((route.nodes[0], "S"), (route.nodes[-1], "T")):
        pin_end(scene, graph.nodes.index_of(node), glyph)
    return scene


def tour_scene(graph: Graph, tour: Route, rival: Route | None) -> Scene:
    """With the edges that one rival swaps."""
    scene = Scene(graph, has_backdrop=False)
    own, other = set(tour.edges), set((rival or tour).edges)
    scene.layer((edge for edge in tour.edges if edge in other), ROUTE, ".", "tour")
    dropped, added = sorted(own - other), sorted(other - own)
    scene.layer(dropped, BAD, "x", f"rival drops {len(dropped)}", Pen.DASHED)
    swaps = scene.layer(added, GOOD, "+", f"adds {len(added)}")
    for edges, style, glyph in ((dropped, BAD, "x"), (added, GOOD, "+")):
        middles = (layer_of(graph, [edge]).middle for edge in edges)
        scene.pins += [Pin(middle, glyph, f"bold {style}") for middle in middles]
    for node in dict.fromkeys(int(ends[e]) for e in dropped for ends in (graph.tails, graph.heads)):
        scene.pin(node, "●", "bold", graph.nodes.label(node))
    scene.offer("selection", swaps.bounds)
    return scene


def with_selection(scene: Scene, route: Route | None, mark: Mark | None) -> Scene:
    """A copy, in which a route is lit only where it leaves ``route``."""
    copy = replace(scene, layers=[*scene.layers], pins=[], subjects={**scene.subjects})
    if mark and (mark.route or mark.edges):
        own = set(route.edges if route else ())
        edges = mark.route.edges if mark.route else mark.edges
        copy.light([edge for edge in edges if edge not in own] or edges if mark.route else edges)
    copy.pins = [*scene.pins[:-2], *copy.pins, *scene.pins[-2:]]
    return copy


def pin_end(scene: Scene, node: int | None, glyph: str) -> None:
    if node is not None:
        scene.pin(node, glyph, f"bold {CURSOR}", node_text(scene.graph, node))


def _figures(result: Result, topic: str) -> EdgeFigures | None:
    sections = [x for x in sections_of(result) if x.field == topic or not result.advice]
    for section in sorted(sections, key=lambda each: each.field == topic)[::-1]:
        for figures in section.edges(result):
            if figures.values:
                return figures
    return None


def _bridges(points: Points) -> Layer:
    """Across the nodes that have no coordinates, or the route would seem to break off."""
    known = np.flatnonzero(~np.isnan(points).any(axis=1))
    before = np.flatnonzero(np.diff(known) > 1)
    ends = points[known[before]], points[known[before + 1]]
    return Layer(*ends, ROUTE, ":", "by nodes with no place", Pen.DASHED)
