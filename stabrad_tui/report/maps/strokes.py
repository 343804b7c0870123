"""The colour and width in which a picture draws each route and each band of edges."""

from collections.abc import Sequence
from typing import NamedTuple

from stabrad_tui.report.maps.bands import bands
from stabrad_tui.report.maps.content import MapContent
from stabrad_tui.report.section import Drawn
from stabrad_tui.report.text import counted

_ROUTE, _REST = "#1456b8", "#5b6573"
#: Bands differ in darkness, so that any kind of colour vision tells them apart.
_BANDS = ("#a50f2d", "#ec5b2c", "#fca945", "#f5dc84")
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

    def rim(self) -> "Stroke":
        """What sets it off from a band beneath."""
        return Stroke("", self.edges, "white", self.width + 2)


def band_strokes(content: MapContent) -> list[Stroke]:
    found = bands(content.edges[0]) if content.edges else []
    on_routes = {edge for drawn in content.routes for edge in drawn.route.edges}
    # A band must show from under a route, but not crowd a map that it fills.
    few = sum(len(band.edges) for band in found) <= 4 * len(on_routes)
    widths = (13, 13, 13, 13) if few else (11, 5, 3, 2) if on_routes else (5, 3.5, 2.5, 1.8)
    return [
        Stroke(band.label, band.edges, colour, width)
        for band, colour, width in zip(found, _BANDS, widths, strict=False)
    ]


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
