"""``solver.links``."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Any

from solver.core.control import Control
from solver.core.events import Event, StageProgressed
from solver.core.graph import Graph
from solver.core.jit.switch import Switch
from solver.formats import as_graph
from solver.studies.links.figures import LinksResult

if TYPE_CHECKING:
    import networkx as nx

    from solver.studies.demand.choice import DemandChoice
    from solver.studies.pairs import PairChoice


def links(
    graph: Graph | nx.Graph[Any],
    *,
    weight: str | Callable[..., Any] | None = None,
    pairs: PairChoice | None = None,
    demand: DemandChoice | None = None,
    link: int | str | Sequence[Hashable] | None = None,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    stop: Callable[[], bool] | None = None,
    on_event: Callable[[Event], object] | None = None,
    demand_columns: str | Sequence[str] | None = None,
    demand_format: str | None = None,
    demand_decimal: str | None = None,
    demand_encoding: str | None = None,
    demand_sheet: str | None = None,
) -> LinksResult:
    """Find what each edge carries, what closing it costs, and how far its cost may rise.

    Parameters
    ----------
    graph
        From ``load``, or any NetworkX graph.
    weight
        For a NetworkX graph, the edge attribute that holds the cost (``"weight"``).
    pairs, seed
        The pairs that count 1 each, as in ``survey``. By default all do.
    demand
        Instead of ``pairs``: a mapping from ``(source, target)`` to an amount, rows or a data
        frame of ``(source, target, amount)``, or a file that ``stabrad links`` reads.
    link
        Find the steps of this edge alone: its number from 0, or its ``(source, target)``.
    jobs, scheduler, stop, on_event
        As in ``survey``.
    demand_columns, demand_format, demand_decimal, demand_encoding, demand_sheet
        For a demand file, what ``columns``, ``input_format`` and the others are in ``load``. A
        third column is that of the amounts.

    Returns
    -------
    LinksResult
        Its ``links`` has a ``Link`` for each edge in input order, and ``pandas.DataFrame``
        accepts the result as it is. With ``link``, its ``link`` has the steps instead. Its
        ``demand`` tells how much had no route or was left out. Every figure is exact.

    Raises
    ------
    InputError
        The graph, the demand or an argument cannot be used.
    StoppedError
        ``stop()`` became true. No partial sums are returned.

    Notes
    -----
    Costs are fixed, so there is no congestion. Tied traffic is not split: a pair counts in full on
    each of its shortest routes.

    Examples
    --------
    >>> import networkx as nx
    >>> import solver
    >>> roads = nx.DiGraph()
    >>> roads.add_weighted_edges_from([("a", "b", 2), ("a", "c", 7), ("b", "c", 2)])
    >>> trips = {("a", "b"): 5, ("a", "c"): 10}
    >>> first = solver.links(roads, demand=trips).links[0]
    >>> print(first.demand, first.cut_off, first.extra_cost, first.rise)
    15 5 30 3
    >>> for step in solver.links(roads, demand=trips, link=("a", "b")).link.steps:
    ...     print(step.cost, step.demand)
    5 10
    inf 5
    """
    # Here, so that importing the package does not load NumPy.
    from solver.studies.demand import choose_demand
    from solver.studies.links.every_link import EveryLink
    from solver.studies.links.naming import find_edge
    from solver.studies.links.one_link import OneLink
    from solver.studies.links.work import LinkWork, S, source_batches
    from solver.studies.runner import check_runner, run_tasks

    check_runner(jobs, scheduler)
    control, network = Control(on_event, stop), as_graph(graph, weight)
    edge = None if link is None else find_edge(network, link)
    traffic = choose_demand(
        *(network, pairs, demand, seed),
        demand_columns=demand_columns,
        demand_format=demand_format,
        demand_decimal=demand_decimal,
        demand_encoding=demand_encoding,
        demand_sheet=demand_sheet,
    )

    def total(work: LinkWork[S]) -> S:
        sums, tasks = work.no_sums(), source_batches(network, traffic)
        for part in run_tasks(work, work.prepare, tasks, control, jobs, scheduler):
            sums.add(part)
            control.emit(StageProgressed("Sources", sums.sources, traffic.sources))
        return sums

    def warnings() -> tuple[str, ...]:
        return *network.warnings, *traffic.warnings, *Switch.warnings

    if edge is None:
        every = EveryLink(network, traffic)
        totals = total(every)
        return LinksResult(
            tuple(every.links(totals)), None, totals.summary(traffic), warnings(), totals.bounded()
        )
    one = OneLink(network, traffic, edge)
    steps = total(one)
    return LinksResult((), one.steps(steps), steps.summary(traffic), warnings())
