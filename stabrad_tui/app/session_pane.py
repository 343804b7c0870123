"""What the four panes share."""

from typing import cast

from stabrad_tui.app.model.session import Session
from stabrad_tui.app.shell.pane import Pane
from stabrad_tui.app.shell.pane_screen import PaneScreen
from stabrad_tui.app.shell.theme import GOOD


class SessionPane(Pane):
    def __init__(self, session: Session, *, id: str) -> None:
        super().__init__(id=id)
        self.session = session

    def say(self, message: str, style: str = GOOD) -> None:
        cast(PaneScreen, self.screen).say(message, style)
