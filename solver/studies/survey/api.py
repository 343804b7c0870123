"""``solver.survey``."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from solver.core.control import Control
from solver.core.events import Event, StageProgressed
from solver.core.graph import Graph
from solver.formats import as_graph
from solver.studies.pairs import PairChoice, batches, choose_pairs
from solver.studies.survey.answers import SurveyRow

if TYPE_CHECKING:
    import networkx as nx


def survey(
    graph: Graph | nx.Graph[Any],
    pairs: PairChoice = "all",
    *,
    weight: str | Callable[..., Any] | None = None,
    errors: str = "absolute",
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    stop: Callable[[], bool] | None = None,
    on_event: Callable[[Event], object] | None = None,
) -> list[SurveyRow]:
    """Find the exact radius and margin of many pairs, sharing the work of each source.

    Parameters
    ----------
    graph
        From ``load``, or any NetworkX graph.
    pairs
        ``"all"``, a TNTP file's ``"zones"``, a number of pairs to draw with ``seed``, the pairs
        themselves as ``(source, target)`` or a data frame of two columns, or a file of them.
    weight, errors
        As in ``stability_radius``.
    jobs
        The number of local processes. With more than one, a script must guard its main code with
        ``if __name__ == "__main__":``, as ``multiprocessing`` asks.
    scheduler
        The address of a Dask scheduler, to use its workers instead.
    stop
        Give up once ``stop()`` is true.
    on_event
        Called with a ``StageProgressed`` after each batch.

    Returns
    -------
    list of SurveyRow
        A row for each pair, in order. ``pandas.DataFrame`` accepts the list as it is. Figures are
        fractions, or ``math.inf``; ``astype(float)`` makes floats of a column. A pair with no
        route or an unknown node raises nothing, and says so in its ``status``.

    Raises
    ------
    InputError
        The graph or an argument cannot be used.
    StoppedError
        ``stop()`` became true.

    Notes
    -----
    Cost, radius and margin are those of ``stability_radius``, and do not depend on ``jobs``. Where
    several rivals break even at the same level, a single run may name another of them. The radius
    is formula (7) of [1]_.

    References
    ----------
    .. [1] Karelkina, Nikulin and Mäkelä, TUCS Technical Report 1017, 2011.

    Examples
    --------
    >>> import networkx as nx
    >>> import solver
    >>> roads = nx.DiGraph()
    >>> roads.add_weighted_edges_from([("a", "b", 2), ("b", "c", 2), ("a", "c", 5)])
    >>> for row in solver.survey(roads, pairs=[("a", "c"), ("c", "a")]):
    ...     print(row.source, row.target, row.status, row.margin)
    a c ok 1/3
    c a unreachable None
    """
    # Here, so that importing the package does not load NumPy.
    from solver.studies.runner import check_runner, run_tasks
    from solver.studies.survey.surveyor import Surveyor

    check_runner(jobs, scheduler)
    control, graph = Control(on_event, stop), as_graph(graph, weight)
    chosen = choose_pairs(graph, pairs, seed)
    surveyor, tasks = Surveyor(graph, errors, chosen), batches(graph, chosen)
    rows: list[SurveyRow] = []
    for part in run_tasks(surveyor.rows, surveyor.prepare, tasks, control, jobs, scheduler):
        rows += part
        control.emit(StageProgressed("Pairs", len(rows), chosen.count))
    return rows
