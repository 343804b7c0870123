"""The facts of the network, the form, and a hint for the field under the cursor."""

from fractions import Fraction
from pathlib import PurePath
from typing import ClassVar, cast

from textual.binding import Binding, BindingType

from solver import Graph, InputError
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.model.session import Session
from stabrad_tui.app.parameters import editing
from stabrad_tui.app.parameters.fields import NETWORK, Form, FormField, form_of
from stabrad_tui.app.shell.dialogs.prompt import Prompt
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.sheet import Line, TextSheet
from stabrad_tui.app.shell.theme import BAD, CURSOR, HEADING, KEY, MUTED, NOTABLE
from stabrad_tui.options.settings import OPTIONS
from stabrad_tui.report.numbers import UNKNOWN, counted, rounded_text

_LABEL_WIDTH = 13
_HEIGHT_FOR_HEADINGS = 24
_HINT_LINES = 3


class ParametersPane(Pane):
    heading = "Parameters"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "edit", "edit", tooltip="Edit the setting, and run", id="edit"),
        Binding("right,l,space", "step(1)", "step", key_display="←→", tooltip="Step its value"),
        Binding("left,h", "step(-1)", show=False),
        Binding(
            "backspace,delete", "clear", show=False, key_display="del", tooltip="Reset the setting"
        ),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(id="parameters")
        self.session = session
        #: The field under the cursor, or None for the line that folds the rare ones.
        self.field: FormField | None = NETWORK
        self.unfolded = False
        self._hint: tuple[Line, ...] = ()

    def form(self) -> Form:
        return form_of(self.session.shown, method_first=self.session.watches_method)

    def fields(self) -> list[FormField | None]:
        main, rare = self.form()
        if not rare:
            return [*main]
        return [*main, None, *rare] if self.unfolded else [*main, None]

    def action_move(self, steps: int) -> None:
        fields = self.fields()
        place = fields.index(self.field) + steps if self.field in fields else 0
        self.field = fields[min(max(place, 0), len(fields) - 1)]
        self.redraw()

    async def action_edit(self) -> None:
        if self.field:
            await self.app.push_screen(Prompt(editing.query(self.session, self.field)))
        else:
            self.action_step(1)

    def action_step(self, direction: int) -> None:
        if self.field is None:
            self.unfolded = not self.unfolded
            self.redraw()
            return
        try:
            editing.step(self.session, self.field, direction)
        except InputError as refusal:
            cast(PaneScreen, self.screen).refuse(refusal)

    def action_clear(self) -> None:
        if self.field and self.field is not NETWORK:
            try:
                self.session.run(self.field.typed(self.session.settings, ""))
            except InputError as refusal:
                cast(PaneScreen, self.screen).refuse(refusal)

    def draw(self, sheet: TextSheet, height: int) -> None:
        run, roomy, fields = self.session.shown, height >= _HEIGHT_FOR_HEADINGS, self.fields()
        if self.field not in fields:
            self.field = None if self.field in self.form().rare else NETWORK
        self._write_hint(sheet.fresh(), height)
        facts_first = roomy or self.session.watches_method
        if run.graph and facts_first:
            _write_facts(sheet, run.graph, roomy)
        group, here = "", 0
        indent = min(max(len(field.label) + 1 for field in fields if field), _LABEL_WIDTH)
        for field in fields:
            if roomy and group != (group := OPTIONS[field.name].group if field else ""):
                sheet.gap()
                sheet.paragraph((group, HEADING))
            if field is self.field:
                here = len(sheet.lines)
            if field:
                self._write_field(sheet, run, field, indent)
            else:
                count = len(self.form().rare)
                text = "▲ fewer settings" if self.unfolded else f"▸ {count} more settings"
                sheet.line((sheet.fit(text, sheet.width), CURSOR if self._at(None) else KEY))
        if run.graph and not facts_first:
            _write_facts(sheet, run.graph, roomy)
        # The facts come into view with the field next to them.
        last = len(sheet.lines) - 1 if self.field is fields[-1] else here
        self.reveal(0 if self.field is NETWORK else here, last + len(self._hint))

    def visible_lines(self, lines: list[Line], height: int) -> list[Line]:
        room = height - len(self._hint)
        shown = super().visible_lines(lines, room)
        return [*shown, *[[]] * (room - len(shown)), *self._hint]

    def _at(self, field: FormField | None) -> bool:
        return field is self.field and self.has_class("-current")

    def _write_hint(self, sheet: TextSheet, height: int) -> None:
        """It keeps its height, so that the form stands still under the cursor."""
        self._hint = ()
        if self.has_class("-current") and height > 3 * _HINT_LINES:
            room = max(_HINT_LINES, min(height // 6, 5))
            about = (
                self.field.about(self.session.settings)
                if self.field
                else "The settings that are seldom needed."
            )
            sheet.paragraph((about, f"italic {MUTED}"), most=room)
            self._hint = (*[[]] * (room - len(sheet.lines)), *sheet.lines)

    def _write_field(self, sheet: TextSheet, run: Run, field: FormField, indent: int) -> None:
        text, style = field.text(run.settings), "bold"
        if field.holds == "FILE" and sheet.measure(text) > sheet.width - indent:
            text = PurePath(text).name
        if not text or (field is not NETWORK and not run.settings.changed([field.name])):
            text, style = editing.implied(run, field) or text, ""
        if run.missing_end and field.name in ("source", "target") and not text:
            text, style = "choose…", NOTABLE
        elif editing.faulty(run, field):
            text, style = f"✗ {text}", BAD
        # A long value borrows the room that its label does not need.
        spare = sheet.width - sheet.measure(text)
        label = sheet.fit(field.label, min(indent, max(spare, len(field.label) + 1)))
        if self._at(field):
            sheet.line((sheet.fit(label + (text or UNKNOWN), sheet.width), f"{style} {CURSOR}"))
        else:
            sheet.line((label, MUTED), (text, style) if text else (UNKNOWN, MUTED))


def _write_facts(sheet: TextSheet, graph: Graph, roomy: bool) -> None:
    nodes, edges = graph.node_count, graph.edge_count
    arcs = graph.derived("arc count", lambda: edges + int(graph.two_way.sum()))
    density = rounded_text(Fraction(arcs, max(nodes * (nodes - 1), 1)))
    facts = [counted(nodes, "node"), counted(edges, "edge"), f"density {density}"]
    for cost in graph.costs:
        least, most = (
            rounded_text(Fraction(units, cost.scale), 4)
            for units in (cost.least_units, cost.most_units)
        )
        facts.append(f"{cost.name} {least}–{most} {cost.unit}".strip())
    if roomy:
        facts.append(graph.direction)
    sheet.flow([[fact] for fact in facts], ", ")
