"""Both variants of NSGA-II beside the exact method, on the TSPLIB files.

python -m tests.benchmarks.tours [FILE ...] [--time-limit SECONDS] [--errors relative] [--seed N]
"""

import argparse

import solver
import solver.problems.tours.proof.cp_sat  # Loaded here, so that no row pays for OR-Tools.
from tests import oracle
from tests.benchmarks.timing import data_file, report, timed
from tests.solver.problems.tours.instances import OPTIMA

VARIANTS = ("paper", "guided")
LARGEST = "si175.tsp"
ROW = "{:<15}{:<8}{:>7}{:>14}{:>9}{:>9}  {}"


def check(graph, result):
    """Both are tours, the rival breaks even at the margin, and a proof meets the published cost."""
    optimum, costs = OPTIMA[graph.name], graph.costs[0].as_list
    spread = costs if result.question.errors == "relative" else [1] * len(costs)
    for tour in (result.route, result.rival):
        assert sorted(map(int, tour.nodes[1:])) == list(range(1, graph.node_count + 1))
        assert sum(costs[edge] for edge in tour.edges) == tour.cost >= optimum
    assert result.route.cost == optimum or not result.proved
    assert (result.cost_bound or 0) <= optimum
    route, rival = result.route.edges, result.rival.edges
    assert oracle.lead(costs, spread, route, rival, result.margin) == 0


def run(graph, **options):
    seconds, result = timed(lambda: solver.stability_radius(graph, **options))
    check(graph, result)
    return seconds, result


def show(name, method, result, seconds, exact_seconds, note):
    margin = f"{'' if result.exact else '<= '}{result.margin}"
    times = f"{seconds:.2f}", f"{seconds / exact_seconds:.2f}"
    print(ROW.format(name, method, str(result.route.cost), margin, *times, note), flush=True)


def compare(name, options):
    """For each variant, its seconds and whether it reached the margin; None if that is unknown."""
    graph = solver.load(data_file(name))
    exact_seconds, truth = run(graph, errors=options.errors, time_limit=options.time_limit)
    note = "" if truth.exact else f"stopped; no tour below {truth.cost_bound or truth.route.cost}"
    show(name, "exact", truth, exact_seconds, exact_seconds, note)
    outcomes = {}
    for variant in VARIANTS:
        params = solver.Nsga2Params(variant=variant, seed=options.seed)
        seconds, found = run(graph, errors=options.errors, method="nsga2", nsga2=params)
        optimal = found.route.cost == OPTIMA[name]
        reached = (optimal and found.margin == truth.margin) if truth.exact else None
        assert not (truth.exact and optimal) or found.margin >= truth.margin
        note = "reached" if reached else "" if optimal else "not the optimal tour"
        show("", variant, found, seconds, exact_seconds, note)
        outcomes[variant] = seconds, reached
    return outcomes


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="*", metavar="FILE", help=f"of {', '.join(OPTIMA)}")
    parser.add_argument("--time-limit", type=float, default=60, help="for exact, on each file")
    parser.add_argument("--errors", choices=["absolute", "relative"], default="absolute")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if unknown := set(options.files).difference(OPTIMA):
        parser.error(f"no optimum is on record for {', '.join(sorted(unknown))}")
    return options


def main():
    options = parse_options()
    print(ROW.format("file", "method", "cost", "margin", "seconds", "/ exact", ""))
    outcomes = {name: compare(name, options) for name in options.files or OPTIMA}
    print()
    for variant in VARIANTS:
        known = [row[variant][1] for row in outcomes.values() if row[variant][1] is not None]
        if known:
            label = f"{variant}: share of the {len(known)} exact margins that it misses"
            report(label, known.count(False) / len(known), 0.25 if variant == "guided" else None)
    if LARGEST in outcomes:
        report(f"guided: seconds for a whole run on {LARGEST}", outcomes[LARGEST]["guided"][0], 60)


if __name__ == "__main__":
    main()
