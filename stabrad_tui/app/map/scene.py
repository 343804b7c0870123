"""What a map shows, whatever its size and wherever it looks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from solver import Graph
from solver.core.arrays import np
from stabrad_tui.app.map.viewport import Extent, Points, Position
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.theme import BAD, GOOD, NOTABLE, ROUTE
from stabrad_tui.report.maps.bands import Band
from stabrad_tui.report.maps.plane import plane_of, segments
from stabrad_tui.report.section import EdgeFigures

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

#: For the bands of a figure, the first first: where it warns, and where it only says how often.
WARNING_STYLES = (BAD, NOTABLE, GOOD, "blue")
USAGE_STYLES = (ROUTE, GOOD, NOTABLE, "blue")
#: The text's own colour, which stands out on any background.
LIT = "bold"


class Pen(Enum):
    THIN = auto()
    THICK = auto()
    DASHED = auto()


class Layer(NamedTuple):
    """Lines of one kind. Without Braille, or a colour that they need, ``glyph`` draws them."""

    starts: Points
    ends: Points
    style: str = ""
    glyph: str = ""
    #: For the legend, which leaves out a layer that has none.
    name: str = ""
    pen: Pen = Pen.THIN
    needs_colour: bool = False

    @property
    def bounds(self) -> Extent | None:
        return Extent.of(self.starts, self.ends)

    @property
    def middle(self) -> Position | None:
        if not len(self.starts):
            return None
        x, y = (self.starts[len(self.starts) // 2] + self.ends[(len(self.ends) - 1) // 2]) / 2
        return float(x), float(y)


class Pin(NamedTuple):
    """With no glyph it is only a label. With no position it is not drawn."""

    position: Position | None
    glyph: str
    style: str
    label: str = ""


@dataclass
class Scene:
    """Later layers and pins cover earlier ones."""

    graph: Graph
    layers: list[Layer] = field(default_factory=list)
    pins: list[Pin] = field(default_factory=list)
    #: What the map can be fitted to besides the whole network, by name. It opens on the first.
    subjects: dict[str, Extent] = field(default_factory=dict)
    #: Whether the network's edges are drawn. A tour's would be every pair of cities.
    has_backdrop: bool = True
    #: False while its subjects are still being found. The view then stays as it is.
    settled: bool = True
    #: What the colours stand for, and what is selected.
    title: str = ""
    caption: Sequence[Part] = ()

    def layer(
        self, edges: Iterable[int], style: str, glyph: str, name: str = "", pen: Pen = Pen.THIN
    ) -> Layer:
        self.layers.append(Layer(*layer_of(self.graph, edges)[:2], style, glyph, name, pen))
        return self.layers[-1]

    def pin(self, node: int, glyph: str, style: str, label: str = "") -> None:
        self.pins.append(Pin(position_of(self.graph, node), glyph, style, label))

    def light(self, edges: Iterable[int], label: str = "") -> None:
        """The selection. Its pin finds it where it is too short to see."""
        starts, ends, *_ = layer_of(self.graph, edges)
        layer = Layer(starts, ends, LIT, "@", "selected", Pen.THICK, needs_colour=True)
        self.layers.append(layer)
        self.pins.append(Pin(layer.middle, "◉", LIT, label))
        self.offer("selection", layer.bounds)

    def drawn_on(self, whole: Graph) -> Scene:
        """Over the network that its graph is a part of, so that the view outlasts each trip."""
        if whole is self.graph:
            return self
        own, other = plane_of(self.graph), plane_of(whole)

        def moved(points: ArrayLike) -> Points:
            return other.project(own.unproject(np.array(points, np.float64).reshape(-1, 2)))

        return replace(
            self,
            graph=whole,
            layers=[x._replace(starts=moved(x.starts), ends=moved(x.ends)) for x in self.layers],
            pins=[
                pin._replace(position=tuple(moved(pin.position)[0])) if pin.position else pin
                for pin in self.pins
            ],
            subjects={name: Extent(*moved(box).flat) for name, box in self.subjects.items()},
        )

    def offer(self, subject: str, bounds: Extent | None) -> None:
        if bounds:
            self.subjects[subject] = bounds


def layer_of(graph: Graph, edges: Iterable[int]) -> Layer:
    starts, ends, _ = segments(graph, np.fromiter(edges, np.intp))
    return Layer(starts, ends)


def band_styles(figures: EdgeFigures) -> Sequence[str]:
    return WARNING_STYLES if figures.least_matters else USAGE_STYLES


def band_layers(
    graph: Graph, found: Sequence[Band], styles: Sequence[str], pen: Pen, glyphs: str = "1234"
) -> list[Layer]:
    """The most urgent last, so that it lies on top."""
    return [
        Layer(*layer_of(graph, band.edges)[:2], style, glyph, band.label, pen, needs_colour=True)
        for band, style, glyph in zip(found, styles, glyphs, strict=False)
    ][::-1]


def position_of(graph: Graph, node: int) -> Position | None:
    point = plane_of(graph).nodes[node]
    return (float(point[0]), float(point[1])) if np.isfinite(point).all() else None
