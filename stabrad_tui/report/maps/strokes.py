"""The colour and width in which a picture draws each route and each band of edges."""

from collections.abc import Sequence
from typing import NamedTuple

from stabrad_tui.report.maps.bands import bands
from stabrad_tui.report.maps.content import MapContent
from stabrad_tui.report.numbers import counted
from stabrad_tui.report.section import Drawn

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
        if own := tuple(edge for edge in drawn.route.edges if edge not in shared):
            captions.setdefault(own, []).append(drawn.caption)
    colours = _COOL_RIVALS if beside_bands else _RIVALS
    strokes = [Stroke(main.caption, main.route.edges, _ROUTE, 3.5 if beside_bands else 4.5)]
    for (own, labels), colour in zip(captions.items(), colours, strict=False):
        strokes.append(Stroke("; ".join(labels), own, colour, 3, "7 3"))
    if rest := list(captions)[len(colours) :]:
        edges = sorted({edge for own in rest for edge in own})
        strokes.append(Stroke(counted(len(rest), "more route"), edges, _REST, 2, "3 3"))
    return strokes
