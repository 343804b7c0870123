"""A map as a picture that needs no other file, with its legend and caption."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple

from solver import Graph
from solver.problems.paths.places import node_text
from stabrad_tui.report.maps.bands import bands
from stabrad_tui.report.maps.content import MapContent
from stabrad_tui.report.maps.frame import WIDTH, Frame
from stabrad_tui.report.maps.plane import scale_bar
from stabrad_tui.report.section import Drawn
from stabrad_tui.report.text import counted, literal

_INK, _FAINT, _NETWORK, _GROUND, _ROUTE = "#1c2430", "#5b6573", "#c4c9d1", "#f7f7f4", "#1456b8"
#: Told apart with any kind of colour vision, as are the bands by their darkness.
_RIVALS = ("#d55e00", "#009e73", "#b5489a", "#7a5c00", "#56b4e9")
_BANDS = ("#8c0d25", "#e8502a", "#fba43c", "#f6d97a")
#: Beside the bands, which have the warm colours.
_COOL_RIVALS = ("#00875f", "#7b3fb3", "#1c2430", "#1ba3d6", "#b5489a")
_PAD, _LINE = 24, 21
_CAPTION_LETTERS, _KEY_LETTERS, _NAME_LETTERS = 112, 58, 30
_NOT_IN_XML = re.compile("[\ufffe\uffff]")


class _Stroke(NamedTuple):
    label: str
    edges: Sequence[int]
    colour: str
    width: float
    dashes: str = ""

    def style(self) -> str:
        dashes = f' stroke-dasharray="{self.dashes}" stroke-linecap="butt"' if self.dashes else ""
        return f'stroke="{self.colour}" stroke-width="{self.width}"{dashes}'


def svg_text(graph: Graph, content: MapContent) -> str:
    coloured = _band_strokes(content)
    routes = _route_strokes(content.routes, _COOL_RIVALS if coloured else _RIVALS)
    frame = Frame.around(graph, [edge for drawn in content.routes for edge in drawn.route.edges])
    strokes = [*coloured[::-1], *routes[::-1]]
    keys = [routes, coloured] if routes and coloured else _halves(routes or coloured)
    titles = ["", content.edges[0].title] if routes and coloured else ["", ""]
    if coloured and not routes:
        keys, titles = [coloured], [content.edges[0].title]
    top = frame.height + _PAD + 8
    rows = max(len(column) + bool(title) for column, title in zip(keys, titles, strict=True))
    caption = textwrap.wrap(content.caption, _CAPTION_LETTERS)
    caption_top = top + rows * _LINE + 10
    bottom = caption_top + len(caption) * _LINE + 4
    height = bottom + _PAD - 6
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" role="img" font-family="Helvetica, Arial, sans-serif" '
        f'font-size="14" fill="{_INK}">',
        f"<title>{_safe(graph.name)}</title><desc>{_safe(content.caption)}</desc>",
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        # An inner picture cuts off what lies outside it.
        f'<svg width="{WIDTH}" height="{frame.height}">',
        f'<rect width="{WIDTH}" height="{frame.height}" fill="{_GROUND}"/>',
        '<g fill="none" stroke-linecap="round" stroke-linejoin="round">',
        f'<path stroke="{_NETWORK}" stroke-width="1.2" d="{frame.path()}"/>',
        *(f'<path {stroke.style()} d="{frame.path(stroke.edges)}"/>' for stroke in strokes),
        "</g>",
        *_nodes(graph, content, frame),
        _scale(graph, frame),
        "</svg>",
        *(
            part
            for place, (column, title) in enumerate(zip(keys, titles, strict=True))
            for part in _legend(column, title, _PAD + place * WIDTH // 2, top)
        ),
        *(
            _text(_PAD, caption_top + row * _LINE, line, 'font-size="15"')
            for row, line in enumerate(caption)
        ),
        _text(
            _PAD,
            bottom,
            " · ".join(filter(None, (graph.name, graph.credit))),
            f'font-size="12" fill="{_FAINT}"',
        ),
        "</svg>\n",
    ]
    # In ASCII, the picture is the same in whichever encoding it gets saved.
    return "\n".join(parts).encode("ascii", "xmlcharrefreplace").decode()


def _band_strokes(content: MapContent) -> list[_Stroke]:
    found = bands(content.edges[0]) if content.edges else []
    on_routes = {edge for drawn in content.routes for edge in drawn.route.edges}
    # A band must show from under a route, but not crowd a map that it fills.
    few = sum(len(band.edges) for band in found) <= 4 * len(on_routes)
    widths = (11, 11, 11, 11) if few else (9, 5, 3, 2) if on_routes else (5, 3.5, 2.5, 1.8)
    return [
        _Stroke(band.label, band.edges, colour, width)
        for band, colour, width in zip(found, _BANDS, widths, strict=False)
    ]


def _route_strokes(routes: Sequence[Drawn], colours: Sequence[str]) -> list[_Stroke]:
    """The first route whole, and the others where they leave it."""
    if not routes:
        return []
    main, *others = routes
    shared = set(main.route.edges)
    captions: dict[tuple[int, ...], list[str]] = {}
    for drawn in others:
        if own := tuple(edge for edge in drawn.route.edges if edge not in shared):
            captions.setdefault(own, []).append(drawn.caption)
    strokes = [_Stroke(main.caption, main.route.edges, _ROUTE, 4)]
    for (own, labels), colour in zip(captions.items(), colours, strict=False):
        strokes.append(_Stroke("; ".join(labels), own, colour, 3, "7 3"))
    if rest := list(captions)[len(colours) :]:
        edges = sorted({edge for own in rest for edge in own})
        strokes.append(_Stroke(counted(len(rest), "more route"), edges, _FAINT, 2, "3 3"))
    return strokes


def _halves(strokes: list[_Stroke]) -> list[list[_Stroke]]:
    middle = (len(strokes) + 1) // 2
    return [strokes[:middle], strokes[middle:]]


def _legend(strokes: Iterable[_Stroke], title: str, x: int, y: int) -> Iterator[str]:
    if title:
        yield _text(x, y, _cut(title[0].upper() + title[1:], _KEY_LETTERS), 'font-weight="bold"')
    for row, stroke in enumerate(strokes, bool(title)):
        yield f'<path {stroke.style()} d="M{x} {y + row * _LINE - 5}h30"/>'
        yield _text(x + 40, y + row * _LINE, _cut(stroke.label, _KEY_LETTERS))


def _nodes(graph: Graph, content: MapContent, frame: Frame) -> Iterator[str]:
    for role, name in content.nodes.items():
        node = graph.nodes.index_of(name)
        if node is None or (point := frame.node(node)) is None:
            continue
        x, y = point
        fill = "white" if role == "source" else _INK
        yield f'<circle cx="{x}" cy="{y}" r="6.5" fill="{fill}" stroke="{_INK}" stroke-width="3"/>'
        label = _cut(f"{role}: {node_text(graph, node)}", _NAME_LETTERS + len(role))
        anchor = "start" if x < WIDTH / 5 else "end" if x > WIDTH * 4 / 5 else "middle"
        yield _on_map(x, y + 26 if y > frame.height / 2 else y - 16, label, anchor)


def _scale(graph: Graph, frame: Frame) -> str:
    length, text = scale_bar(graph, WIDTH / 6 / frame.scale)
    x, y = _PAD, frame.height - 16
    bar = f'<path fill="none" stroke="{_INK}" d="M{x} {y - 5}v5h{length * frame.scale:.1f}v-5"/>'
    return bar + _on_map(x + 5, y - 6, text, "start")


def _on_map(x: float, y: float, text: str, anchor: str) -> str:
    """Text with a rim, so that it can be read over streets."""
    style = f'text-anchor="{anchor}" font-weight="bold" font-size="13"'
    rim = f'{style} stroke="{_GROUND}" stroke-width="4" stroke-linejoin="round" aria-hidden="true"'
    return _text(x, y, text, rim) + _text(x, y, text, style)


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}"{style and " "}{style}>{_safe(text)}</text>'


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def _safe(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", literal(text)))
