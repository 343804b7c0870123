"""The facts of the network, and the form."""

from fractions import Fraction
from pathlib import PurePath
from typing import ClassVar

from textual.binding import Binding, BindingType

from solver import Graph, InputError
from solver.core.text import decimal_text
from stabrad_tui.app.model.run import Run
from stabrad_tui.app.parameters import editing
from stabrad_tui.app.parameters.fields import NETWORK, FormField, groups
from stabrad_tui.app.session_pane import SessionPane
from stabrad_tui.app.shell.prompt import Prompt
from stabrad_tui.app.shell.sheet import Sheet
from stabrad_tui.app.shell.theme import BAD, CURSOR, HEADING, MUTED, NOTABLE
from stabrad_tui.report.text import UNKNOWN, counted

_LABEL_WIDTH = 12
_HEIGHT_FOR_HEADINGS = 20


class ParametersPane(SessionPane):
    heading = "Parameters"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "edit", "edit", tooltip="Edit the setting, and run", id="edit"),
        Binding("left,h", "step(-1)", show=False, key_display="← →", tooltip="Step its value"),
        Binding("right,l,space", "step(1)", show=False),
        Binding("backspace,delete", "clear", show=False, key_display="del", tooltip="Its default"),
    ]

    field: FormField = NETWORK

    def fields(self) -> list[FormField]:
        return [field for group in groups(self.session.settings).values() for field in group]

    def action_move(self, steps: int) -> None:
        fields = self.fields()
        self.field = fields[min(max(fields.index(self.field) + steps, 0), len(fields) - 1)]
        self.redraw()

    async def action_edit(self) -> None:
        await self.app.push_screen(Prompt(editing.question(self.session, self.field)))

    async def action_step(self, direction: int) -> None:
        try:
            editing.step(self.session, self.field, direction)
        except InputError as refusal:
            self.say(str(refusal), BAD)

    def action_clear(self) -> None:
        if self.field is not NETWORK:
            try:
                self.session.run(self.field.typed(self.session.settings, "", None))
            except InputError as refusal:
                self.say(str(refusal), BAD)

    def draw(self, sheet: Sheet, height: int) -> None:
        run, roomy = self.session.shown, height >= _HEIGHT_FOR_HEADINGS
        if self.field not in self.fields():
            self.field = NETWORK
        if run.graph:
            _write_facts(sheet, run.graph, roomy)
        for index, (title, fields) in enumerate(groups(run.settings).items()):
            if roomy:
                sheet.gap()
            if roomy or index > 1:
                sheet.line((title, HEADING))
            for field in fields:
                first = len(sheet.lines)
                self._write_field(sheet, run, field)
                if field is self.field:
                    self.reveal(first, len(sheet.lines) - 1)
                    self.top *= len(sheet.lines) > height
        if self.has_class("-current") and len(sheet.lines) + 3 < height:
            sheet.gap()
            sheet.paragraph((self.field.about, MUTED))

    def _write_field(self, sheet: Sheet, run: Run, field: FormField) -> None:
        text, style = field.text(run.settings), "bold"
        if field is NETWORK and sheet.measure(text) > sheet.width - _LABEL_WIDTH:
            text = PurePath(text).name
        if not text or (field is not NETWORK and not run.settings.changed([field.name])):
            text, style = editing.implied(run, field) or text, ""
        waiting = run.missing_end and field.name in ("source", "target") and not text
        wrong = editing.faulty(run, field) and not waiting
        if waiting:
            text, style = "choose…", NOTABLE
        elif wrong:
            text, style = f"✗ {text}", BAD
        chosen = field is self.field and self.has_class("-current")
        # A long value borrows the room that its label does not need.
        spare = sheet.width - sheet.measure(text)
        label = sheet.fit(field.label, min(_LABEL_WIDTH, max(spare, len(field.label) + 1)))
        if chosen:
            sheet.line((sheet.fit(label + (text or UNKNOWN), sheet.width), f"{style} {CURSOR}"))
        else:
            sheet.line((label, MUTED), (text, style) if text else (UNKNOWN, MUTED))
        if wrong:
            sheet.paragraph((str(run.error), BAD))


def _write_facts(sheet: Sheet, graph: Graph, roomy: bool) -> None:
    nodes, edges = graph.node_count, graph.edge_count
    arcs = graph.derived("arc count", lambda: edges + int(graph.two_way.sum()))
    density = decimal_text(Fraction(arcs, max(nodes * (nodes - 1), 1)), 2)
    facts = [counted(nodes, "node"), counted(edges, "edge"), f"density {density}"]
    for cost in graph.costs:
        least, most = (
            decimal_text(Fraction(units, cost.scale), 4)
            for units in (cost.least_units, cost.most_units)
        )
        facts.append(f"{cost.name} {least}–{most}")
    sheet.flow([[fact] for fact in facts + [graph.direction] * roomy], ", ")
