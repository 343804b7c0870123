"""The small instances that ship with the package."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from solver.core.errors import InputError, listing
from solver.core.geometry import distances
from solver.core.graph import Graph
from solver.formats import load

DEFAULT_SAMPLE = "paper"


@dataclass(frozen=True)
class Sample:
    file: str
    about: str
    #: Each is a node's name, or that of a place on the sample's map.
    source: str | None = None
    target: str | None = None
    #: Arguments for ``load``.
    reading: dict[str, Any] = field(default_factory=dict)

    @property
    def path(self) -> Path:
        return _folder() / self.file


@cache
def samples() -> dict[str, Sample]:
    index = tomllib.loads((_folder() / "samples.toml").read_text(encoding="utf-8"))
    return {name: Sample(**entry) for name, entry in index.items()}


def find_sample(name: str) -> Sample:
    if name not in samples():
        raise InputError(f"There is no sample {name!r}. Use {listing(samples(), 20)}.", "sample")
    return samples()[name]


def load_sample(name: str, **reading: Any) -> Graph:
    """The sample with its own source and target. ``reading`` is as for ``load``."""
    sample = find_sample(name)
    graph = load(sample.path, **sample.reading | reading)
    graph.name = name
    # Every sample is made up, whatever its format.
    graph.credit = ""
    if sample.source is not None and sample.target is not None:
        graph.default_pair = (
            _node(graph, sample.source, "source"),
            _node(graph, sample.target, "target"),
        )
    return graph


def _node(graph: Graph, name: str, option: str) -> int:
    """The node with this name, or the nearest to the place that has it."""
    if graph.gazetteer is None or graph.coordinates is None:
        return graph.nodes.find(name, option, graph.name)
    places = graph.gazetteer()
    point = places.points[places.names.index(name)]
    return int(distances(graph.coordinates, point, graph.in_degrees).argmin())


def _folder() -> Path:
    """A wheel holds the samples inside this package, and a checkout beside it."""
    inside = Path(__file__).parents[1] / "sample_instances"
    return inside if inside.is_dir() else Path(__file__).parents[2] / "sample_instances"
