"""A map as a picture that needs no other file, with its legend and caption."""

import math
import re
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

from solver import Graph
from solver.problems.paths.places import node_text
from stabrad_tui.report.maps.bands import bands
from stabrad_tui.report.maps.content import MapContent
from stabrad_tui.report.maps.frame import WIDTH, PictureFrame, cut, text_width, wrap
from stabrad_tui.report.maps.plane import scale_bar, street_labels
from stabrad_tui.report.numbers import counted
from stabrad_tui.report.section import Drawn
from stabrad_tui.report.text import literal

_INK, _FAINT, _NETWORK, _GROUND = "#1c2430", "#5b6573", "#bcc2cb", "#f7f7f4"
_PAD, _LINE = 24, 21
#: The room for each kind of text, in ems of its font.
_CAPTION_EMS, _KEY_EMS = (WIDTH - 2 * _PAD) / 15, (WIDTH / 2 - _PAD - 44) / 14
_END_EMS, _NODE_EMS = 27, 12
#: With more edges to a node, as in a matrix, they would only shade the picture.
_MOST_EDGES_PER_NODE = 6
_MOST_NAMED, _MOST_DOTTED, _STREETS_NAMED = 60, 5000, 10
_NOT_IN_XML = re.compile("[\ufffe\uffff]")


_ROUTE, _REST = "#1456b8", "#5b6573"
#: Bands differ in darkness, so that any kind of colour vision tells them apart.
_BANDS = ("#a50f2d", "#ec5b2c", "#fca945", "#f5dc84")
_BAND_WIDTHS, _BENEATH = (6, 4.5, 3.5, 2.5), 13
_RIVALS = ("#d55e00", "#009e73", "#b5489a", "#7a5c00", "#56b4e9")
#: Beside bands, which have the warm colours.
_COOL_RIVALS = ("#00875f", "#7b3fb3", "#1c2430", "#1ba3d6", "#b5489a")


class Stroke(NamedTuple):
    label: str
    edges: Sequence[int]
    colour: str
    width: float
    dashes: str = ""

    def style(self) -> str:
        dashes = f' stroke-dasharray="{self.dashes}" stroke-linecap="butt"' if self.dashes else ""
        return f'stroke="{self.colour}" stroke-width="{self.width}"{dashes}'


def band_strokes(content: MapContent) -> list[Stroke]:
    found = bands(content.edges[0]) if content.edges else []
    return [
        Stroke(band.label, band.edges, colour, width)
        for band, colour, width in zip(found, _BANDS, _BAND_WIDTHS, strict=False)
    ]


def in_layers(coloured: Sequence[Stroke], routes: Sequence[Stroke]) -> list[Stroke]:
    """From the bottom up. Beneath a route a band is wider, and a white rim sets the two apart."""
    covered = {edge for stroke in routes for edge in stroke.edges}
    wide = [
        band._replace(edges=[edge for edge in band.edges if edge in covered], width=_BENEATH)
        for band in coloured
    ]
    rims = [Stroke("", route.edges, "white", route.width + 2) for route in routes if coloured]
    layers = [*coloured[::-1], *wide[::-1], *rims, *routes[::-1]]
    return [stroke for stroke in layers if stroke.edges]


def route_strokes(routes: Sequence[Drawn], beside_bands: bool) -> list[Stroke]:
    """The first route whole, and the others where they leave it."""
    if not routes:
        return []
    main, *others = routes
    shared = set(main.route.edges)
    captions: dict[tuple[int, ...], list[str]] = {}
    for drawn in others:
        if drawn.route != main.route:
            # One that only uses the same edges in another way is drawn whole.
            own = tuple(edge for edge in drawn.route.edges if edge not in shared)
            captions.setdefault(own or drawn.route.edges, []).append(drawn.caption)
    colours = _COOL_RIVALS if beside_bands else _RIVALS
    strokes = [Stroke(main.caption, main.route.edges, _ROUTE, 3.5 if beside_bands else 4.5)]
    for (own, labels), colour in zip(captions.items(), colours, strict=False):
        strokes.append(Stroke("; ".join(labels), own, colour, 3, "7 3"))
    if rest := list(captions)[len(colours) :]:
        edges = sorted({edge for own in rest for edge in own})
        strokes.append(Stroke(counted(len(rest), "more route"), edges, _REST, 2, "3 3"))
    return strokes


def svg_text(graph: Graph, content: MapContent) -> str:
    coloured = band_strokes(content)
    routes = route_strokes(content.routes, bool(coloured))
    frame = PictureFrame.around(
        graph, [edge for drawn in content.routes for edge in drawn.route.edges]
    )
    columns = [("", routes), (content.edges[0].title, coloured)] if coloured else _halves(routes)
    columns = [(title, strokes) for title, strokes in columns if strokes]
    y = frame.height + _PAD + 8
    below = [
        part
        for place, (title, strokes) in enumerate(columns)
        for part in _legend(title, strokes, _PAD + place * WIDTH // 2, y)
    ]
    y += _LINE * max((len(strokes) + bool(title) for title, strokes in columns), default=0) + 10
    for line in wrap(literal(content.caption), _CAPTION_EMS):
        below.append(_text(_PAD, y, line, 'font-size="15"'))
        y += _LINE
    origin = " · ".join(filter(None, (graph.name, graph.credit)))
    below.append(_text(_PAD, y + 4, origin, f'font-size="12" fill="{_FAINT}"'))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y + _PAD}" '
        f'viewBox="0 0 {WIDTH} {y + _PAD}" role="img" font-family="Helvetica, Arial, sans-serif" '
        f'font-size="14" fill="{_INK}">',
        f"<title>{_safe(graph.name)}</title><desc>{_safe(content.caption)}</desc>",
        f'<rect width="{WIDTH}" height="{y + _PAD}" fill="white"/>',
        *_map(frame, content, routes, coloured),
        *below,
        "</svg>\n",
    ]
    # In ASCII, the picture is the same in whichever encoding it gets saved.
    return "\n".join(parts).encode("ascii", "xmlcharrefreplace").decode()


def _map(
    frame: PictureFrame, content: MapContent, routes: list[Stroke], coloured: list[Stroke]
) -> Iterator[str]:
    graph = frame.graph
    is_dense = graph.edge_count > _MOST_EDGES_PER_NODE * graph.node_count
    # An inner picture cuts off what lies outside it.
    yield f'<svg width="{WIDTH}" height="{frame.height}">'
    yield f'<rect width="{WIDTH}" height="{frame.height}" fill="{_GROUND}"/>'
    yield '<g fill="none" stroke-linecap="round" stroke-linejoin="round">'
    if not is_dense:
        yield f'<path stroke="{_NETWORK}" stroke-width="1.3" d="{frame.path()}"/>'
    for stroke in in_layers(coloured, routes):
        yield f'<path {stroke.style()} d="{frame.path(stroke.edges)}"/>'
    yield "</g>"
    ends = {role: graph.nodes.index_of(name) for role, name in content.nodes.items()}
    is_named = graph.node_count <= _MOST_NAMED and graph.streets is None
    if is_named or (is_dense and graph.node_count <= _MOST_DOTTED):
        for node in range(graph.node_count):
            if node not in ends.values():
                yield from _node(frame, node, graph.nodes.label(node) if is_named else "")
    end_points = (frame.node(end) for end in ends.values() if end is not None)
    yield from _streets(frame, routes or coloured[:1], list(filter(None, end_points)))
    for role, end in ends.items():
        if end is not None:
            yield from _end(frame, role, end)
    length, text = scale_bar(graph, WIDTH / 6 / frame.scale)
    bar = f"M{_PAD} {frame.height - 21}v5h{length * frame.scale:.1f}v-5"
    yield f'<path fill="none" stroke="{_INK}" d="{bar}"/>'
    yield _on_map(_PAD + 5, frame.height - 22, text, 'font-size="12"')
    yield "</svg>"


def _streets(
    frame: PictureFrame, strokes: Sequence[Stroke], ends: list[tuple[float, float]]
) -> Iterator[str]:
    """The names of the strokes' main streets, each once, where no other name is in the way."""
    # The box that each name takes: its middle, half its width and half its height.
    taken = [(x, y, 3.25 * _END_EMS, 32.0) for x, y in ends]
    named = set()
    for stroke in strokes:
        for street, segment in street_labels(frame.graph, stroke.edges, _STREETS_NAMED):
            # From left to right, so that no name is upside down.
            (left, start), (right, end) = sorted(frame.pixels(segment).tolist())
            x, y, slope = (
                (left + right) / 2,
                (start + end) / 2,
                math.atan2(end - start, right - left),
            )
            text = cut(street, _END_EMS)
            across, up = (6 * text_width(text) * abs(f(slope)) + 8 for f in (math.cos, math.sin))
            is_clear = all(abs(x - a) > across + w or abs(y - b) > up + h for a, b, w, h in taken)
            if is_clear and street not in named and across < x < WIDTH - across:
                taken.append((x, y, across, up))
                named.add(street)
                turn = f'transform="rotate({math.degrees(slope):.0f} {x:.0f} {y:.0f})"'
                yield _on_map(
                    round(x), round(y) - 10, text, f'{turn} text-anchor="middle" font-size="12"'
                )


def _node(frame: PictureFrame, node: int, name: str) -> Iterator[str]:
    if point := frame.node(node):
        x, y = point
        yield f'<circle cx="{x}" cy="{y}" r="3"/>'
        if name:
            yield _on_map(x, y - 8, cut(name, _NODE_EMS), 'text-anchor="middle" font-size="11"')


def _end(frame: PictureFrame, role: str, node: int) -> Iterator[str]:
    if point := frame.node(node):
        x, y = point
        fill = "white" if role == "source" else _INK
        yield f'<circle cx="{x}" cy="{y}" r="6.5" fill="{fill}" stroke="{_INK}" stroke-width="3"/>'
        label = cut(f"{role}: {node_text(frame.graph, node)}", _END_EMS)
        reach = 7.5 * text_width(label)
        anchor = "start" if x < reach else "end" if x > WIDTH - reach else "middle"
        style = f'text-anchor="{anchor}" font-weight="bold" font-size="13"'
        # The route lies towards the middle, so its name goes to the other side.
        yield _on_map(x, y + 26 if y > frame.height / 2 else y - 16, label, style)


def _halves(strokes: list[Stroke]) -> list[tuple[str, list[Stroke]]]:
    middle = (len(strokes) + 1) // 2
    return [("", strokes[:middle]), ("", strokes[middle:])]


def _legend(title: str, strokes: Sequence[Stroke], x: int, y: int) -> Iterator[str]:
    if title:
        yield _text(x, y, cut(title[0].upper() + title[1:], _KEY_EMS), 'font-weight="bold"')
    for row, stroke in enumerate(strokes, bool(title)):
        key = stroke._replace(width=10) if title else stroke
        yield f'<path {key.style()} d="M{x} {y + row * _LINE - 5}h30"/>'
        yield _text(x + 40, y + row * _LINE, cut(stroke.label, _KEY_EMS))


def _on_map(x: float, y: float, text: str, style: str) -> str:
    """Text with a rim, so that it can be read over streets."""
    rim = f'{style} stroke="{_GROUND}" stroke-width="4" stroke-linejoin="round" aria-hidden="true"'
    return _text(x, y, text, rim) + _text(x, y, text, style)


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}"{style and " "}{style}>{_safe(text)}</text>'


def _safe(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", literal(text)))
