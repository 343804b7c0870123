"""A study's screen, and the question that starts one on the open network."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from solver import Graph, InputError
from solver.studies.demand import choose_demand
from solver.studies.pairs import choose_pairs
from stabrad_tui.app.shell.dialogs.paths import found_paths, typed_path
from stabrad_tui.app.shell.dialogs.prompt import Choice, Prompt, Query
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.task import Task
from stabrad_tui.app.shell.theme import NOTABLE
from stabrad_tui.app.studies.experiment import ExperimentScreen
from stabrad_tui.app.studies.link import LinkScreen
from stabrad_tui.app.studies.links import LinksScreen
from stabrad_tui.app.studies.screen import RunOpener, StudyScreen
from stabrad_tui.app.studies.survey import SurveyScreen
from stabrad_tui.options.settings import INSTANCE, LOADING, Settings
from stabrad_tui.runtime.files import input_files
from stabrad_tui.studies.experiment import Experiment, Plan
from stabrad_tui.studies.experiment.plan import PAPER
from stabrad_tui.studies.links import LinksStudy
from stabrad_tui.studies.running import drive_here
from stabrad_tui.studies.study import Drive, Study
from stabrad_tui.studies.survey import Survey

#: Up to so many nodes, all pairs take seconds and are offered first.
_MOST_FOR_ALL = 1_000
_SAMPLE, _REPEATS = "1000", 10


def study_screen(study: Study, drive: Drive, opener: RunOpener) -> StudyScreen:
    if isinstance(study, Survey):
        return SurveyScreen(study, drive, opener)
    if isinstance(study, LinksStudy):
        return (LinksScreen if study.edge is None else LinkScreen)(study, drive, opener)
    assert isinstance(study, Experiment)
    return ExperimentScreen(study, drive, opener)


async def start_study(
    screen: PaneScreen, kind: str, settings: Settings, graph: Graph, opener: RunOpener
) -> None:
    """Ask what to study, and show that over ``screen`` until Escape comes back."""
    title, about, choices, make = _QUESTIONS[kind](settings, graph)

    def accept(text: str) -> None:
        made: list[Study] = []

        def end(error: Exception | None) -> None:
            if error:
                screen.refuse(error)
            elif screen.is_attached:
                made[0].files += input_files(settings, answer)
                screen.say("")
                screen.app.push_screen(study_screen(made[0], drive_here(made[0]), opener))

        screen.say("Preparing…", NOTABLE)
        answer = typed_path(text) or choices[0].text
        screen.terminal.start(Task(lambda task: task.report(make(answer)), made.extend, end))

    def complete(text: str) -> list[Choice]:
        listed = [choice for choice in choices if choice.text.startswith(text)]
        is_name = kind != "experiment" and text and not (listed or text.isdecimal())
        return found_paths(text, [str(Path(settings.file or "").parent)]) if is_name else listed

    await screen.app.push_screen(Prompt(Query(title, about, accept, choices[0].text, complete)))


class _Setup(NamedTuple):
    title: str
    about: str
    #: The first is the default.
    choices: list[Choice]
    #: From the answer. It may read a file, so it runs in a task.
    make: Callable[[str], Study]


def _survey(settings: Settings, graph: Graph) -> _Setup:
    asked = _only(settings, "errors")
    return _Setup(
        "Survey which pairs?",
        "Finds each pair's margin. Give a choice, a number to draw, or a file of pairs.",
        _pair_choices(graph),
        lambda text: Survey(asked, graph, choose_pairs(graph, text)),
    )


def _links(settings: Settings, graph: Graph) -> _Setup:
    def make(text: str) -> Study:
        is_pairs = text in ("all", "zones") or text.isdecimal()
        demand = choose_demand(graph, pairs=text) if is_pairs else choose_demand(graph, demand=text)
        return LinksStudy(_only(settings), graph, demand)

    return _Setup(
        "Links, for which traffic?",
        "Finds what closing each link costs. Each pair counts 1, unless you give a demand file.",
        [*_demand_beside(settings.file), *_pair_choices(graph)],
        make,
    )


def _experiment(settings: Settings, graph: Graph) -> _Setup:
    def make(text: str) -> Study:
        tuned = Plan(
            settings=replace(Settings(), population=settings.population),
            variant=[settings.variant],
            crossover=[settings.crossover],
            mutation=[settings.mutation],
        )
        if text == "paper":
            return Experiment(tuned)
        if not (graph.default_pair or (settings.source and settings.target)):
            raise InputError(
                "The experiment runs on one route. Choose its source and target first."
            )
        own = _only(settings, "errors", "source", "target", "population")
        return Experiment(
            replace(tuned, settings=own, graph=graph, generations=[text], repeats=_REPEATS)
        )

    papers = Choice("paper", "The paper's own: ten random graphs of 100 nodes")
    here = Choice(PAPER["generations"], f"These generations, {_REPEATS} times each on this network")
    return _Setup(
        "Which experiment?",
        "Counts how often NSGA-II finds the exact radius.",
        [papers, here] if settings.is_papers else [here, papers],
        make,
    )


_QUESTIONS = {"survey": _survey, "links": _links, "experiment": _experiment}


def _only(settings: Settings, *names: str) -> Settings:
    """A run that is opened from the study asks what the study asked, and no more."""
    return replace(Settings(), **settings.changed((*INSTANCE, *LOADING, *names)))


def _pair_choices(graph: Graph) -> list[Choice]:
    pairs, zones = graph.node_count * (graph.node_count - 1), len(graph.zones)
    choices = [Choice("all", f"All {pairs:,} pairs of nodes")]
    if pairs > int(_SAMPLE):
        place = 1 if graph.node_count <= _MOST_FOR_ALL else 0
        choices.insert(place, Choice(_SAMPLE, "So many pairs, drawn at random"))
    if zones:
        choices.insert(0, Choice("zones", f"All pairs of the {zones:,} zones"))
    return choices


def _demand_beside(file: str | None) -> list[Choice]:
    """By the names that TNTP and Repetita give it."""
    endings = {"_net.tntp": "_trips.tntp", ".graph": ".demands"}
    names = (file.removesuffix(a) + b for a, b in endings.items() if file and file.endswith(a))
    return [
        Choice(x, "The demand beside the network") for x in names if Path(x).expanduser().is_file()
    ]
