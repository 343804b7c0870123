"""The graph, exact numbers, errors and events, on which everything else stands."""
