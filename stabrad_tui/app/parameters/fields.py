"""A field for each option, and which of them the form shows for a run."""

import csv
import io
import math
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from types import UnionType
from typing import Any, NamedTuple, get_args, get_origin

from solver import InputError, Nsga2Params
from solver.formats.source.options import split_names
from solver.instances.samples import DEFAULT_SAMPLE, samples
from solver.uncertainty.models import ABSOLUTE, RELATIVE
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.shell.dialogs.paths import typed_path
from stabrad_tui.options.settings import (
    ADVICE_HELP,
    DEFAULTS,
    INSTANCE,
    METHOD,
    OPTIONS,
    QUESTION,
    READING,
    ROUTE_OPTIONS,
    Settings,
)

RANDOM = "random"
_FIRST_RANDOM_NODES = 100
_OF_NSGA2 = frozenset(item.name for item in fields(Nsga2Params))
#: What advice shows unfolded, beside the cost or the profile.
_TRIP = ("source", "target", "via", "odds")
#: The reading options that OpenStreetMap data has a use for.
_OF_OSM = ("cost", "directed", "input_format", "parallel", "round", "profile", "rules")
#: A place may have commas of its own.
BETWEEN_PLACES = ";"
_TRUTHS = {"yes": True, "no": False, "y": True, "n": False}


@dataclass(frozen=True)
class FormField:
    name: str
    kind: type

    @property
    def label(self) -> str:
        return OPTIONS[self.name].label

    @property
    def holds(self) -> str:
        """What its value is, in the words of the help: ``LEVEL``, ``PLACE``, ``FILE`` and so on."""
        return OPTIONS[self.name].metavar or ""

    @property
    def lists_places(self) -> bool:
        return self.kind is tuple and self.holds == "PLACE"

    def about(self, settings: Settings) -> str:
        if self is NETWORK:
            return "A file, a sample or a random graph. A part of its name will do."
        text = (settings.advise and ADVICE_HELP.get(self.name)) or OPTIONS[self.name].help
        marks = "semicolons" if self.lists_places else "commas"
        return f"{text} Separate several by {marks}." if self.kind is tuple else text

    def text(self, settings: Settings) -> str:
        """The value as one would type it."""
        if self is NETWORK:
            built_in = RANDOM if settings.random is not None else settings.sample or DEFAULT_SAMPLE
            return settings.file or built_in
        value = getattr(settings, self.name)
        return f"{BETWEEN_PLACES} ".join(value) if self.lists_places else value_text(value)

    def typed(self, settings: Settings, text: str) -> Settings:
        """The settings with this text in the field. An empty one means the default."""
        text = text.strip()
        if self.holds == "FILE" or self.name == "route":
            text = typed_path(text)
        if self is NETWORK:
            return _opened(settings, text)
        values = {self.name: self._parse(text) if text else DEFAULTS[self.name]}
        if values.get("time_limit") == 0:
            raise InputError("In 0 seconds nothing is found. Empty it for no limit.", self.name)
        is_share = self.holds == "LEVEL" and text.endswith("%") and text != self.text(settings)
        if is_share and settings.error_model() == ABSOLUTE:
            # Nobody who types 20% means 0.2 seconds.
            values["errors"] = RELATIVE.name
        settings = settings.with_values(**values)
        settings.check()
        return settings

    def _parse(self, text: str) -> Any:
        if self.lists_places:
            return tuple(filter(None, map(str.strip, text.split(BETWEEN_PLACES))))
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


def _kind(hint: Any) -> type:
    kind: type = get_args(hint)[0] if isinstance(hint, UnionType) else get_origin(hint) or hint
    return kind


#: The field of the file takes a sample's name too, and a key chooses the question.
FIELDS = {
    item.name: FormField(item.name, _kind(item.type))
    for item in fields(Settings)
    if item.name not in ("sample", "advise")
}
NETWORK = FIELDS["file"]


class Form(NamedTuple):
    """The fields that apply: those in view, and those that are folded away."""

    main: list[FormField]
    rare: list[FormField]


def form_of(run: Run, *, method_first: bool) -> Form:
    """A field that has a value, or is at fault, is always in view."""
    order = METHOD + QUESTION + READING if method_first else QUESTION + READING + METHOD
    form, given = Form([], []), {*run.settings.changed(), run.faulty_option, NETWORK.name}
    # The seed is drawn for each session, which says nothing of how much it matters.
    given.discard(None if method_first else "seed")
    for name in filter(FIELDS.__contains__, INSTANCE + order):
        if run.settings.advise and name not in ROUTE_OPTIONS:
            continue
        if name in given:
            form.main.append(FIELDS[name])
        elif applies(name, run):
            folded = OPTIONS[name].rare or (name in _OF_NSGA2 and not method_first)
            if run.settings.advise:
                folded = name not in (*INSTANCE, *_TRIP, "profile" if run.is_osm else "cost")
            (form.rare if folded else form.main).append(FIELDS[name])
    return form


def applies(name: str, run: Run) -> bool:
    settings, option, graph, kind = run.settings, OPTIONS[name], run.graph, run.kind
    if option.needs and not settings.changed(option.needs):
        return False
    if name in INSTANCE:
        return settings.random is not None
    if name in READING:
        foreign = name not in _OF_OSM if run.is_osm else name == "profile"
        return settings.random is None and not foreign
    if name in _OF_NSGA2:
        return "nsga2" in settings.method or (
            name == "seed" and bool(settings.odds or settings.advise)
        )
    if name in METHOD or kind is None or graph is None:
        return True
    if option.metavar == "PLACE":
        return kind.has_ends
    if (option.metavar or "").startswith("COLUMN") and not run.other_columns:
        return False
    return not refusal(name, run)


def refusal(name: str, run: Run) -> str:
    """Why the run's kind of problem takes no such question, unless it was asked already."""
    if name not in QUESTION or run.kind is None or run.settings.changed([name]):
        return ""
    option, reason = OPTIONS[name], run.kind.refusal(name)
    # An option that takes the place of the route poses another problem.
    if not reason or option.needs or "route" in option.replaces:
        return ""
    return f"{option.label} does not apply to {run.kind.title}: {reason}."


def value_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return join_names(value)
    return "" if value is None else str(value)


def join_names(names: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(names)
    return line.getvalue()


def _opened(settings: Settings, name: str) -> Settings:
    """Another network has other nodes and columns, so only the question and method carry over."""
    if name in ("", "-"):
        raise InputError("Name a file, a sample or random.", "file")
    if name == NETWORK.text(settings):
        return settings
    fresh = {name: DEFAULTS[name] for name in INSTANCE + READING + QUESTION if name != "advise"}
    if settings.error_model().built_in:
        fresh["errors"] = settings.errors
    settings = replace(settings, **fresh)
    if name == RANDOM:
        return replace(settings, random=_FIRST_RANDOM_NODES)
    return replace(settings, sample=name) if name in samples() else replace(settings, file=name)
