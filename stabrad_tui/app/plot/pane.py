"""The pane that shows one of the views, with its legend and the cursor's caption."""

from typing import ClassVar

from textual.binding import Binding, BindingType

from stabrad_tui.app.plot.canvas import runs_of
from stabrad_tui.app.plot.cells import plot
from stabrad_tui.app.plot.front import FrontView
from stabrad_tui.app.plot.levels import LevelView, LossView, ValueView
from stabrad_tui.app.plot.trade_offs import TradeOffView
from stabrad_tui.app.plot.view import Picture, View, write_caption
from stabrad_tui.app.session_pane import SessionPane
from stabrad_tui.app.shell.sheet import Part, Sheet
from stabrad_tui.app.shell.theme import MUTED

FRONT, VALUE, LOSS, TRADE_OFFS = FrontView(), ValueView(), LossView(), TradeOffView()
_ROOMY_HEIGHT = 14
_SHORT_NAMES = {"population": "pop", "true front": "true", "best = exact": "best=exact"}


class PlotPane(SessionPane):
    heading = FRONT.heading
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "left,h",
            "move(-1)",
            "cursor",
            key_display="← →",
            tooltip="Walk the front, the levels or the trade-offs",
            id="cursor",
        ),
        Binding("right,l", "move(1)", show=False),
        Binding(
            "plus,equals_sign",
            "magnify(1)",
            show=False,
            key_display="+ -",
            tooltip="Show less or more of the front",
        ),
        Binding("minus", "magnify(-1)", show=False),
        Binding(
            "backspace,delete", "drop_cursor", show=False, key_display="del", tooltip="No cursor"
        ),
    ]

    #: The view that the user chose. Until then each run shows the one that suits it.
    chosen: View | None = None

    def views(self) -> list[View]:
        run = self.session.shown
        graph, settings = run.graph, run.settings
        if graph and len(graph.costs) > 1:
            return [FRONT] if settings.route else [TRADE_OFFS, FRONT]
        return [FRONT, VALUE, LOSS]

    @property
    def view(self) -> View:
        views, settings = self.views(), self.session.settings
        if self.chosen in views:
            return self.chosen
        if settings.at is not None and LOSS in views:
            return LOSS
        has_front = {"nsga2", "exhaustive"}.intersection(settings.method)
        return VALUE if views[:2] == [FRONT, VALUE] and not has_front else views[0]

    def following_view(self) -> View:
        views = self.views()
        return views[(views.index(self.view) + 1) % len(views)]

    def action_move(self, steps: int) -> None:
        self.view.move(self.session, steps)
        self.session.touch()

    def action_magnify(self, steps: int) -> None:
        FRONT.magnify(self.session.shown, steps)
        self.redraw()

    def action_drop_cursor(self) -> None:
        self.session.shown.point = None
        self.session.select_mark(None)

    def draw(self, sheet: Sheet, height: int) -> None:
        view, following = self.view, self.following_view()
        self.heading = view.heading
        self.remark = "" if following is view else f"v: {following.heading}"
        picture = view.picture(self.session)
        if isinstance(picture, str):
            sheet.lines += [[]] * (height // 2 - 1)
            sheet.paragraph((picture or "Nothing to plot yet.", MUTED))
            return
        notes = _notes(sheet.fresh(), picture, height)
        rows = height - len(notes.lines)
        for row in plot(picture.figure, sheet.width, rows, ascii_only=sheet.ascii_only):
            sheet.line(*runs_of(row))
        sheet.lines += notes.lines

    def needs_levels(self) -> bool:
        return isinstance(self.view, LevelView)


def _notes(sheet: Sheet, picture: Picture, height: int) -> Sheet:
    """A roomy pane keeps a line for the caption, so that the plot does not jump when one comes."""
    items: list[list[Part]] = []
    for glyph, style, name in picture.legend:
        sample = glyph if len(glyph) == 1 else glyph[2:] if sheet.ascii_only else glyph[:2]
        items.append([(sample, style), (f" {name}", MUTED)])
    if height >= _ROOMY_HEIGHT:
        sheet.flow(items)
        if picture.caption or len(sheet.lines) == 1:
            del sheet.lines[1:]
            write_caption(sheet, picture.caption)
    elif picture.caption:
        write_caption(sheet, picture.caption)
    else:
        for item, (*_, name) in zip(items, picture.legend, strict=True):
            item[1] = (f" {_SHORT_NAMES.get(name, name)}", MUTED)
        marks = [item for item in items if sheet.measure(item[0]) == 1]
        # What lies on top matters most, and only one line has room.
        sheet.flow([*marks[::-1], *(item for item in items if item not in marks)])
        del sheet.lines[1:]
    return sheet
