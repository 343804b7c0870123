"""The map of a run, on which a cursor picks the ends."""

from contextlib import suppress
from typing import ClassVar

from textual.binding import Binding, BindingType

from solver import Graph, InputError, Route
from solver.core.arrays import np
from solver.problems.kinds import TOUR
from solver.problems.paths.places import find_place, nearest_node, node_text, position_text
from solver.problems.paths.places.positions import is_position
from stabrad_tui.app.map import answer
from stabrad_tui.app.map.scene import Pin, Scene
from stabrad_tui.app.map.scene_pane import ScenePane
from stabrad_tui.app.map.viewport import Camera, Position
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.shell.sheet import Part
from stabrad_tui.app.shell.task import Background
from stabrad_tui.app.shell.theme import CURSOR, KEY, MUTED, NOTABLE, RIVAL
from stabrad_tui.report.maps.content import drawn_routes
from stabrad_tui.report.maps.plane import plane_of
from stabrad_tui.report.questions import sections_of
from stabrad_tui.report.rows import Mark
from stabrad_tui.report.sentences import rival_text
from stabrad_tui.runtime.job import kind_of, sample_ends

_CURSOR_ACTIONS = ("pick", "leap", "drop_cursor")
_LEAP = 5


class MapPane(ScenePane):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("s,S", "pick('source')", "source", tooltip="Source at the cursor", id="source"),
        Binding("t,T", "pick('target')", "target", tooltip="Target at the cursor", id="target"),
        Binding("v,V", "pick('via')", "via", tooltip="Via place at the cursor", id="via-here"),
        Binding("enter", "cursor", "pick", tooltip="Pick a place on the map", id="pick"),
        Binding("escape", "drop_cursor", "no cursor", key_display="esc"),
        Binding(
            "full_stop",
            "rival(1)",
            "next",
            key_display=",/.",
            tooltip="Next other route",
            id="rival",
        ),
        Binding("comma", "rival(-1)", show=False),
        Binding("backspace,delete", "deselect", show=False, key_display="del", tooltip="Deselect"),
        Binding("shift+left,H", "leap(-2,0)", show=False),
        Binding("shift+right,L", "leap(2,0)", show=False),
        Binding("shift+up,K", "leap(0,-1)", show=False),
        Binding("shift+down,J", "leap(0,1)", show=False),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(id="map")
        self.session = session
        self._scenes: Background[Scene] = Background(self.start, self.redraw)
        self._route: Route | None = None

    def scene(self) -> Scene | str:
        run = self.session.shown
        if run.graph is None or not run.has_map:
            return "This network has no coordinates." if run.graph else "Nothing to draw yet."
        graph, result = run.searched or (run.graph, None)
        route = result.route if result else None if run.settings.advise else run.route
        if route is None:
            return self._without_route(run, graph)
        if route != self._route and self.camera and not self.camera.cursor:
            self.camera.follow()
        self._route = route
        if run.is_tour:
            chosen = run.mark and run.mark.route
            scene = answer.tour_scene(
                TOUR.prepare(graph), route, chosen or (result.rival if result else None)
            )
            if run.mark and not chosen:
                scene.light(run.mark.edges)
        else:
            sections = sections_of(result) if result else []
            sources = (route, result and result.rival, result and result.pareto, run.topic)
            made = self._scenes.get(
                graph,
                (*sources, *(getattr(result, section.field) for section in sections)),
                lambda: answer.route_scene(graph, route, result, run.topic),
            )
            scene = answer.with_selection(made or Scene(graph, settled=False), route, run.mark)
            scene = scene.drawn_on(run.graph)
        if run.settings.advise and scene.settled:
            _name_places(scene, run)
        scene.caption = _caption(run)
        return scene

    def _without_route(self, run: Run, graph: Graph) -> Scene:
        scene = Scene(graph, settled=not run.running)
        with suppress(InputError):
            scene.has_backdrop = kind_of(run.settings, graph).has_ends
        for end, glyph in ((run.settings.source, "S"), (run.settings.target, "T")):
            if end is not None and not run.running:
                with suppress(InputError):
                    answer.pin_end(scene, find_place(graph, end, "source").node, glyph)
        if run.missing_end:
            scene.caption = [("Enter here picks the ", MUTED), (run.missing_end, NOTABLE)]
        return scene

    def annotate(self, scene: Scene, camera: Camera) -> None:
        if camera.cursor:
            node = _node_at(scene.graph, camera.cursor)
            scene.pins.append(Pin(camera.cursor, "+", f"bold {NOTABLE} {CURSOR}"))
            scene.pin(node, "◉", f"bold {NOTABLE}")
            scene.pins[-2:] = scene.pins[:-3:-1]
            name = node_text(scene.graph, node)
            keys: list[Part] = [("s", KEY), " from, ", ("v", KEY), " via or ", ("t", KEY), " to "]
            if not self.session.settings.advise:
                keys[1:4] = [" from or "]
            scene.caption = [*keys, (name, "bold")]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        has_cursor, run = bool(self.camera and self.camera.cursor), self.session.shown
        if action in _CURSOR_ACTIONS:
            return has_cursor and (run.settings.advise or parameters != ("via",))
        if action == "cursor":
            return run.has_map and not run.is_tour
        if action == "rival":
            return run.result is not None and not has_cursor
        return run.has_map

    def action_pan(self, across: int, down: int) -> None:
        """A tour that is all in view has nowhere to pan to, so there the arrows step its rivals."""
        if self.camera and self.camera.cursor:
            self.camera.move_cursor(across, down)
            self.redraw()
        elif self.session.shown.is_tour and self.camera and self.camera.subject:
            self.action_rival(across + down)
        else:
            super().action_pan(across, down)

    def action_leap(self, across: int, down: int) -> None:
        for _ in range(_LEAP):
            self.action_pan(across, down)

    def action_cursor(self) -> None:
        """With the cursor out, Enter picks the end that is missing."""
        missing = self.session.shown.missing_end
        if self.camera and not self.camera.cursor:
            self.camera.show_cursor()
            self.redraw()
            self.refresh_bindings()
        elif missing:
            self.action_pick(missing)
        else:
            self.action_drop_cursor()

    def action_drop_cursor(self) -> None:
        if self.camera:
            self.camera.cursor = None
            self.redraw()
            self.refresh_bindings()

    def action_pick(self, end: str) -> None:
        graph, camera = self.session.shown.graph, self.camera
        if graph and camera and camera.cursor:
            place = _end_text(graph, _node_at(graph, camera.cursor))
            has_source = self.session.settings.source is not None or graph.default_pair
            self.session.change(**{end: (place,) if end == "via" else place})
            if has_source and end != "source":
                self.action_drop_cursor()

    def action_rival(self, steps: int) -> None:
        run = self.session.shown
        if rivals := list(_rivals(run)):
            here = run.mark.route if run.mark else run.result and run.is_tour and run.result.rival
            place = rivals.index(here) + steps if here in rivals else min(steps, 0)
            self.session.select_mark(Mark(rivals[place % len(rivals)]))

    def action_deselect(self) -> None:
        self.session.select_mark(None)


def _name_places(scene: Scene, run: Run) -> None:
    """The ends, which are its last two pins, and the places on the way, as the user named them."""
    given = sample_ends(run.settings) | run.settings.changed(("source", "target"))
    for place, end in ((-2, "source"), (-1, "target")):
        if (text := given.get(end)) and not is_position(scene.graph, text):
            scene.pins[place] = scene.pins[place]._replace(label=text)
    for text in run.settings.via:
        answer.pin_end(scene, find_place(scene.graph, text, "via").node, "V")


def _node_at(graph: Graph, cursor: Position) -> int:
    return nearest_node(graph, *plane_of(graph).unproject(np.array(cursor)))[0]


def _end_text(graph: Graph, node: int) -> str:
    """On streets a position, since that is moved off a one-way stub and an id is not."""
    label = graph.nodes.label(node)
    if graph.nodes.aliases.get(label):
        return label
    return position_text(graph, node) if graph.streets else str(graph.nodes[node])


def _rivals(run: Run) -> dict[Route, str]:
    """The routes to step through, with captions: those in Results, or else those of the front."""
    if run.searched is None:
        return {}
    _, result = run.searched
    sections = (x for x in sections_of(result) if x.field == run.topic and not result.advice)
    in_table = [each for section in sections for each in section.routes(result)]
    rivals = {each.route: each.caption for each in in_table or drawn_routes(result)}
    rivals.pop(result.route, None)
    if len(rivals) < 2 and not (in_table or result.advice):
        for (f1, f2), rival in run.rivals().items():
            if rival and f2:
                rivals.setdefault(rival, f"f1/f2 = {run.figure(f1 / f2)}")
    return rivals


def _caption(run: Run) -> list[Part]:
    route = run.mark.route if run.mark else None
    if not (run.result and route and route in (rivals := _rivals(run))):
        return []
    if run.result.advice:
        return [(rivals[route], "bold")]
    return [(rivals[route], "bold"), ": ", (rival_text(run.result, route), RIVAL)]
