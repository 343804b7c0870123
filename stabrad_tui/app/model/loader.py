"""One reading of a network for all the runs that ask about it."""

import os
import threading
from collections.abc import Callable
from pathlib import Path

from solver import Event, Graph
from solver.core.control import Control
from solver.formats import CostChoiceError
from solver.formats.source.progress import reading_under
from stabrad_tui.options.settings import Settings
from stabrad_tui.runtime import job


class Loader:
    def __init__(self, settings: Settings, graph: Graph | None = None) -> None:
        self._identity = _identity(settings)
        self._lock = threading.Lock()
        self._instance = settings.instance()
        #: None until it has been read.
        self.graph = graph
        #: Where no cost could be chosen: the columns to choose from.
        self.columns: tuple[str, ...] = ()
        #: Where its progress goes, and whether no run wants it any longer.
        self.on_event: Callable[[Event], object] = lambda event: None
        self.halted = False

    def serves(self, settings: Settings) -> bool:
        """Whether the settings mean this graph, and its file is as it was."""
        return self._identity == _identity(settings)

    def load(self) -> Graph:
        """A run that starts while another is reading waits for that one's graph."""
        control = Control(on_event=lambda event: self.on_event(event), stop=lambda: self.halted)
        with self._lock, reading_under(control):
            if self.graph is None:
                try:
                    graph = job.load_graph(self._instance)
                except CostChoiceError as refusal:
                    self.columns = tuple(refusal.columns)
                    raise
                # A large table of them is read at the first use, which must not hold up the keys.
                _ = graph.coordinates
                self.graph = graph
            return self.graph


def _identity(settings: Settings) -> object:
    path = os.path.expanduser(settings.file or "")  # noqa: PTH111
    # Unlike Path's, this test takes a name that is too long for no file.
    state = Path(path).stat() if os.path.isfile(path) else None  # noqa: PTH113
    return settings.instance(), state and (state.st_mtime_ns, state.st_size)
