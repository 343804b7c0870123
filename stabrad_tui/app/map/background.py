"""What a map needs of a large network is made beside the app, so that keys never wait for it."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from solver import Graph
from stabrad_tui.app.shell.task import Task

T = TypeVar("T")

#: Up to so many edges, making it at once is quicker than a second frame.
MOST_AT_ONCE = 5_000


class Background(Generic[T]):
    def __init__(self, start: Callable[[Task[Any]], object], on_made: Callable[[], object]) -> None:
        self._start, self._on_made = start, on_made
        self._made: tuple[Graph, tuple[object, ...], T] | None = None
        self.busy = False

    def get(self, graph: Graph, sources: tuple[object, ...], make: Callable[[], T]) -> T | None:
        """What ``make`` makes of the sources. Until that is ready, the last that fits the graph."""
        made = self._made if self._made and self._made[0] is graph else None
        if made and _same(made[1], sources):
            return made[2]
        if graph.edge_count <= MOST_AT_ONCE:
            self._made = graph, sources, make()
            return self._made[2]
        if not self.busy:
            self._begin(graph, sources, make)
        return made[2] if made else None

    def _begin(self, graph: Graph, sources: tuple[object, ...], make: Callable[[], T]) -> None:
        def take(news: list[T]) -> None:
            self._made = graph, sources, news[0]

        def end(error: Exception | None) -> None:
            if error:
                raise error
            self.busy = False
            self._on_made()

        self.busy = True
        self._start(Task(lambda task: task.report(make()), take, end))


def _same(one: tuple[object, ...], other: tuple[object, ...]) -> bool:
    """Tables of a million figures are not compared, as a new one is always a new object."""
    return len(one) == len(other) and all(
        a is b or (isinstance(a, str | int) and a == b) for a, b in zip(one, other, strict=True)
    )
