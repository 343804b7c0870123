"""Changing a setting, by a prompt or by a step. Each change starts a run."""

from solver import InputError
from solver.formats.source.options import split_names
from solver.methods.params import MAX_DEFAULT_POPULATION, MAX_GENERATIONS, MAX_POPULATION
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.parameters.choices import complete, fixed_choices
from stabrad_tui.app.parameters.fields import FIELDS, NETWORK, FormField, join_names
from stabrad_tui.app.shell.prompt import Question

_ROUND_COUNTS = [digit * 10**power for power in range(7) for digit in (1, 2, 5)]
_COUNT_RANGES = {
    "population": (2, MAX_POPULATION),
    "generations": (1, MAX_GENERATIONS),
    "random": (2, 5_000),
}


def question(session: Session, field: FormField) -> Question:
    run = session.shown

    def accept(text: str) -> Question | None:
        settings = field.typed(session.settings, text, run.graph)
        session.run(settings)
        lacks_target = settings.target is None and run.graph and not run.graph.default_pair
        if field.name == "source" and settings.source and lacks_target:
            return question(session, FIELDS["target"])
        return None

    return Question(
        field.label,
        field.about,
        accept,
        text="" if field is NETWORK and not faulty(run, field) else field.text(run.settings),
        complete=lambda text: complete(field, run, text),
        toggle=_toggled if field.kind is tuple else None,
        fault=str(run.error) if faulty(run, field) and not run.missing_end else "",
    )


def faulty(run: Run, field: FormField) -> bool:
    """Whether the run's error is this field's. One that blames no other is the network's."""
    if field is NETWORK:
        return isinstance(run.error, InputError) and run.faulty_option not in FIELDS
    return run.faulty_option == field.name


def implied(run: Run, field: FormField) -> str:
    """What stands in for a field that was left at its default."""
    graph = run.graph
    if graph is None:
        return ""
    if field.name in ("source", "target") and run.result:
        end = getattr(run.result.question, field.name)
        return "" if end is None else str(end)
    return {
        "cost": join_names(column.name for column in graph.costs),
        "population": str(min(graph.node_count, MAX_DEFAULT_POPULATION)),
        "directed": {"directed": "yes", "undirected": "no"}.get(graph.direction, "mixed"),
        "tour": "yes" if run.is_tour else "",
        "input_format": graph.reading.format,
        "encoding": graph.reading.encoding or "",
    }.get(field.name, "")


def step(session: Session, field: FormField, direction: int) -> str | None:
    """Run with the next value up or down, and return it. None where there is no such value."""
    run = session.shown
    now = field.text(run.settings) or implied(run, field)
    following = _neighbour(run, field, now, direction)
    if following is None or following == now:
        return None
    session.run(field.typed(run.settings, following, run.graph))
    return following


def _neighbour(run: Run, field: FormField, now: str, direction: int) -> str | None:
    if field.name in _COUNT_RANGES and now:
        least, most = _COUNT_RANGES[field.name]
        counts = [count for count in _ROUND_COUNTS[::direction] if least <= count <= most]
        return next((str(count) for count in counts if (count - int(now)) * direction > 0), None)
    if field.name in ("seed", "instance_seed") and now:
        return str(max(int(now) + direction, 0))
    choices = fixed_choices(field, run)
    if field.kind is tuple:
        choices = [] if field.name == "method" else [join_names([name]) for name in choices]
    if not choices:
        return None
    return choices[(choices.index(now) + direction) % len(choices) if now in choices else 0]


def _toggled(text: str, name: str) -> str:
    names = split_names(text)
    return join_names([each for each in names if each != name] if name in names else [*names, name])
