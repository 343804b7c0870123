"""The pane that shows one of the views, with its legend and the cursor's caption."""

from typing import ClassVar

from textual.binding import Binding, BindingType

from stabrad_tui.app.model.session import Session
from stabrad_tui.app.plot.alternatives import AlternativesView
from stabrad_tui.app.plot.front import FrontView
from stabrad_tui.app.plot.levels import LevelView, LossView, ValueView
from stabrad_tui.app.plot.trade_offs import TradeOffView
from stabrad_tui.app.plot.view import View, write_picture
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.app.shell.theme import MUTED

FRONT, VALUE, LOSS, TRADE_OFFS = FrontView(), ValueView(), LossView(), TradeOffView()
ALTERNATIVES = AlternativesView()


class PlotPane(Pane):
    heading = FRONT.heading
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "left,h",
            "move(-1)",
            "cursor",
            key_display="← →",
            tooltip="Move the cursor along the plot",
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

    def __init__(self, session: Session) -> None:
        super().__init__(id="plot")
        self.session = session
        #: The view that the user chose. Until then each run shows the one that suits it.
        self.chosen: View | None = None

    def views(self) -> list[View]:
        run = self.session.shown
        graph, settings = run.graph, run.settings
        if settings.advise:
            return [ALTERNATIVES]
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

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "magnify" or self.view is FRONT

    def action_move(self, steps: int) -> None:
        self.view.move(self.session, steps)
        self.session.touch()

    def action_magnify(self, steps: int) -> None:
        FRONT.magnify(self.session.shown, steps)
        self.redraw()

    def action_drop_cursor(self) -> None:
        self.session.shown.point = None
        self.session.select_mark(None)

    def draw(self, sheet: TextSheet, height: int) -> None:
        view, following = self.view, self.following_view()
        self.heading = view.heading
        self.remark = "" if following is view else f"v: {following.heading}"
        if height == 1:
            self.write_folded(sheet)
            return
        picture = view.picture(self.session)
        if isinstance(picture, str):
            sheet.lines += [[]] * (height // 2 - 1)
            sheet.paragraph((picture or "Nothing to plot yet.", MUTED))
            return
        write_picture(sheet, picture, height)

    def needs_levels(self) -> bool:
        return isinstance(self.view, LevelView)
