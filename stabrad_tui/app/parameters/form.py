"""Which fields the form shows for a run. All of it follows from the options and the problem."""

from dataclasses import fields
from typing import NamedTuple

from solver import Nsga2Params
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.parameters.fields import FIELDS, NETWORK, FormField
from stabrad_tui.options.settings import INSTANCE, METHOD, OPTIONS, QUESTION, READING

_OF_NSGA2 = frozenset(item.name for item in fields(Nsga2Params))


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
        if name in given:
            form.main.append(FIELDS[name])
        elif applies(name, run):
            folded = OPTIONS[name].rare or (name in _OF_NSGA2 and not method_first)
            (form.rare if folded else form.main).append(FIELDS[name])
    return form


def applies(name: str, run: Run) -> bool:
    settings, option, graph, kind = run.settings, OPTIONS[name], run.graph, run.kind
    if option.needs and not settings.changed(option.needs):
        return False
    if name in INSTANCE:
        return settings.random is not None
    if name in READING:
        foreign = name == "profile" and not (graph and graph.reading.format == "osm")
        return settings.random is None and not foreign
    if name in _OF_NSGA2:
        return "nsga2" in settings.method or (name == "seed" and settings.odds is not None)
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
