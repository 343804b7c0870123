"""Changing a setting, by a prompt or by a step. Each change starts a run."""

from solver import InputError
from solver.advising import DEFAULT_LEVEL
from solver.formats.source.options import split_names
from solver.methods.params import MAX_DEFAULT_POPULATION, MAX_GENERATIONS, MAX_POPULATION
from solver.problems.paths.places import find_place, node_text
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.parameters.choices import complete, fixed_choices, picks
from stabrad_tui.app.parameters.fields import FIELDS, NETWORK, FormField, join_names
from stabrad_tui.app.shell.dialogs.prompt import Query
from stabrad_tui.runtime.job import sample_ends

_ROUND_COUNTS = [digit * 10**power for power in range(8) for digit in (1, 2, 5)]
_COUNT_RANGES = {
    "population": (2, MAX_POPULATION),
    "generations": (1, MAX_GENERATIONS),
    "random": (2, 5_000),
    "rivals": (1, 1_000),
    "draws": (100, 10_000_000),
}


def query(session: Session, field: FormField) -> Query:
    run, graph = session.shown, session.shown.graph

    def accept(text: str) -> Query | None:
        settings = field.typed(session.settings, text)
        place = getattr(settings, field.name) if field.holds == "PLACE" else None
        # The keys must not wait for the names of a large map. Its run then tells what is wrong.
        if graph and place and session.named_places() is not None:
            for each in place if field.lists_places else [place]:
                find_place(graph, each, field.name)
        session.run(settings)
        lacks_target = settings.target is None and graph and not graph.default_pair
        if field.name == "source" and place and lacks_target:
            return query(session, FIELDS["target"])
        return None

    return Query(
        field.label,
        field.about(run.settings),
        accept,
        text="" if field is NETWORK and not faulty(run, field) else field.text(run.settings),
        complete=lambda text: complete(field, session, text),
        toggle=_toggled if field.kind is tuple and not field.lists_places else None,
        picks=picks(field),
    )


def faulty(run: Run, field: FormField) -> bool:
    """Whether the run's error is this field's. One that blames no other is the network's."""
    blames_none = isinstance(run.error, InputError) and run.faulty_option not in FIELDS
    return run.faulty_option == field.name or (field is NETWORK and blames_none)


def implied(run: Run, field: FormField) -> str:
    """What stands in for a field that was left at its default."""
    graph = run.graph
    if graph is None:
        return ""
    if field.name in ("source", "target") and run.result:
        if named := sample_ends(run.settings).get(field.name) if run.settings.advise else None:
            return str(named)
        end = graph.nodes.index_of(getattr(run.result.question, field.name))
        return "" if end is None else node_text(graph, end)
    return {
        "cost": join_names(column.name for column in graph.costs),
        "errors": run.settings.error_model().name,
        "population": str(min(graph.node_count, MAX_DEFAULT_POPULATION)),
        "directed": {"directed": "yes", "undirected": "no"}.get(graph.direction, "mixed"),
        "tour": "yes" if run.is_tour else "",
        "input_format": graph.reading.format,
        "encoding": graph.reading.encoding or "",
        "profile": "car",
        "odds": DEFAULT_LEVEL if run.settings.advise and not run.settings.scenarios else "",
    }.get(field.name, "")


def step(session: Session, field: FormField, direction: int) -> str | None:
    """Run with the next value up or down, and return it. None where there is no such value."""
    run = session.shown
    now = field.text(run.settings) or implied(run, field)
    following = _neighbour(run, field, now, direction)
    if following is None or following == now:
        return None
    session.run(field.typed(run.settings, following))
    return following


def _neighbour(run: Run, field: FormField, now: str, direction: int) -> str | None:
    if field.name in _COUNT_RANGES:
        least, most = _COUNT_RANGES[field.name]
        counts = [count for count in _ROUND_COUNTS[::direction] if least <= count <= most]
        return next((str(n) for n in counts if (n - int(now or 0)) * direction > 0), None)
    if field.name.endswith("seed") and now:
        return str(max(int(now) + direction, 0))
    choices = fixed_choices(field, run)
    if field.kind is tuple:
        choices = [join_names([name]) for name in choices if field.name == "cost"]
    if not choices:
        return None
    return choices[(choices.index(now) + direction) % len(choices) if now in choices else 0]


def _toggled(text: str, choice: str) -> str:
    names, (name,) = split_names(text), split_names(choice)
    return join_names([each for each in names if each != name] if name in names else [*names, name])
