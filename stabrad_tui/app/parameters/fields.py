"""The rows of the form, and how each turns a setting into text and back."""

import csv
import io
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from solver import Graph, InputError
from solver.formats.source.options import split_names
from solver.instances.samples import DEFAULT_SAMPLE, samples
from stabrad_tui.options.settings import DEFAULTS, INSTANCE, OPTIONS, QUESTION, READING, Settings

RANDOM = "random"
_FIRST_RANDOM_NODES = 100
_TRUTHS = {"yes": True, "no": False}


@dataclass(frozen=True)
class FormField:
    """``name`` is that of a setting, or ``network`` for the file, sample or random graph."""

    name: str
    label: str
    kind: type = str

    @property
    def about(self) -> str:
        if self is NETWORK:
            return "Type the path of a file, or choose a sample or a random graph."
        return OPTIONS[self.name].help + " Separate several by commas." * (self.kind is tuple)

    def text(self, settings: Settings) -> str:
        """The value as one would type it."""
        if self is NETWORK:
            built_in = RANDOM if settings.random is not None else settings.sample or DEFAULT_SAMPLE
            return settings.file or built_in
        value = getattr(settings, self.name)
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, tuple):
            return join_names(value)
        return "" if value is None else str(value)

    def typed(self, settings: Settings, text: str, graph: Graph | None) -> Settings:
        """The settings with this text in the field. An empty one means the default."""
        text = text.strip()
        if self is NETWORK:
            return _opened(settings, text)
        value = self._parse(text) if text else DEFAULTS[self.name]
        if graph and value and self.name in ("source", "target"):
            graph.nodes.find(value, self.name, graph.name)
        changes = value and value != getattr(settings, self.name)
        replaced = OPTIONS[self.name].replaces if changes else ()
        settings = replace(settings, **_defaults(replaced), **{self.name: value})
        settings.check()
        return settings

    def _parse(self, text: str) -> Any:
        if self.kind is tuple:
            # An empty value counts, since it is what most often means that there is no edge.
            values = next(csv.reader([text], skipinitialspace=True))
            return tuple(values if self.name == "no_edge" else split_names(text))
        try:
            value = _TRUTHS[text.lower()] if self.kind is bool else self.kind(text)
        except (KeyError, ValueError):
            value = math.nan
        if isinstance(value, float) and not math.isfinite(value):
            wanted = {bool: "yes or no", int: "a whole number", float: "a number"}[self.kind]
            raise InputError(f"{text!r} is not {wanted}.", self.name)
        return value


NETWORK = FormField("network", "Network")
_OF_RANDOM = (
    FormField("random", "Nodes", int),
    FormField("density", "Density", float),
    FormField("cost_range", "Cost range"),
    FormField("instance_seed", "Graph seed", int),
)
_ENDS = (FormField("source", "Source"), FormField("target", "Target"))
_COST = FormField("cost", "Cost", tuple)
_METHOD = (
    FormField("method", "Methods", tuple),
    FormField("population", "Population", int),
    FormField("generations", "Generations", int),
    FormField("seed", "Seed", int),
    FormField("variant", "Variant"),
    FormField("crossover", "Crossover"),
    FormField("mutation", "Mutation"),
    FormField("time_limit", "Time limit", float),
)
_QUESTION = (
    FormField("errors", "Errors"),
    FormField("route", "Route"),
    FormField("slack", "Slack"),
    FormField("at", "At level"),
    FormField("require", "Require"),
    FormField("tolerances", "Tolerances", bool),
    FormField("tour", "Tour", bool),
)
_READING = (
    FormField("directed", "Directed", bool),
    FormField("columns", "Columns"),
    FormField("input_format", "Format"),
    FormField("encoding", "Encoding"),
    FormField("decimal", "Decimal"),
    FormField("sheet", "Sheet"),
    FormField("no_edge", "No edge", tuple),
    FormField("parallel", "Parallel"),
    FormField("round", "Round", int),
)
FIELDS = {
    field.name: field
    for field in (NETWORK, *_OF_RANDOM, *_ENDS, _COST, *_METHOD, *_QUESTION, *_READING)
}


def groups(settings: Settings) -> dict[str, tuple[FormField, ...]]:
    """The fields that apply, with the most used first, where a small pane shows them."""
    shared = {"Method": _METHOD, "Question": _QUESTION}
    if settings.random is not None:
        return {"Instance": (NETWORK, *_OF_RANDOM, *_ENDS), **shared}
    return {"Instance": (NETWORK, *_ENDS, _COST), **shared, "Reading": _READING}


def join_names(names: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(names)
    return line.getvalue()


def _opened(settings: Settings, name: str) -> Settings:
    """Another network has other nodes and columns, so only the method carries over."""
    if name in ("", "-"):
        raise InputError("Name a file, a sample or random.", "file")
    if name == NETWORK.text(settings):
        return settings
    errors = "relative" if settings.errors == "relative" else "absolute"
    settings = replace(replace(settings, **_defaults(INSTANCE + READING + QUESTION)), errors=errors)
    if name == RANDOM:
        return replace(settings, random=_FIRST_RANDOM_NODES)
    return replace(settings, sample=name) if name in samples() else replace(settings, file=name)


def _defaults(names: Iterable[str]) -> dict[str, Any]:
    return {name: DEFAULTS[name] for name in names}
