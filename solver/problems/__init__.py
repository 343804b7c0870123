"""The kinds of problem: paths, tours and several criteria."""
