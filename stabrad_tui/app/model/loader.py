"""One reading of a network for all the runs that ask about it."""

import os
import threading
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from solver import Graph, InputError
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

    def serves(self, settings: Settings) -> bool:
        """Whether the settings mean this graph, and its file is as it was."""
        return self._identity == _identity(settings)

    def load(self) -> Graph:
        """A run that starts while another is reading waits for that one's graph."""
        with self._lock:
            if self.graph is None:
                try:
                    self.graph = job.load_graph(self._instance)
                except InputError as refusal:
                    if refusal.option == "cost":
                        self._find_columns()
                    raise
            return self.graph

    def _find_columns(self) -> None:
        counting = replace(self._instance, cost=("hops",), no_edge=(), parallel="keep")
        with suppress(InputError):
            self.columns = job.load_graph(counting).reading.columns


def _identity(settings: Settings) -> object:
    path = os.path.expanduser(settings.file or "")  # noqa: PTH111
    # Unlike Path's, this test takes a name that is too long for no file.
    state = Path(path).stat() if os.path.isfile(path) else None  # noqa: PTH113
    return settings.instance(), state and (state.st_mtime_ns, state.st_size)
