"""The paper's two mutations (section 4.5), each at a random place among those that allow it."""

from random import Random

from solver.core.route import Solution
from solver.problems.paths.genetic.chance import in_random_order, pick, places_to_try
from solver.problems.paths.genetic.search_space import SearchSpace


def drop_node(space: SearchSpace, rng: Random, edges: Solution) -> Solution:
    """Replace two edges by one."""
    nodes = space.walk(edges).nodes
    for i in places_to_try(range(len(edges) - 1), rng):
        if shortcuts := space.leaving[nodes[i]].get(nodes[i + 2]):
            return (*edges[:i], pick(shortcuts, rng), *edges[i + 2 :])
    return edges


def add_node(space: SearchSpace, rng: Random, edges: Solution) -> Solution:
    """Replace one edge by two."""
    walk, ends_only = space.walk(edges), space.graph.ends_only
    for i in places_to_try(range(len(edges)), rng):
        leaving, entering = space.leaving[walk.nodes[i]], space.entering[walk.nodes[i + 1]]
        for node in in_random_order(leaving, rng):
            if node in entering and node not in walk.position and node not in ends_only:
                link = pick(leaving[node], rng), pick(entering[node], rng)
                return edges[:i] + link + edges[i + 1 :]
    return edges
