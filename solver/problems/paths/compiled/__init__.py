"""The search for big graphs, compiled by numba. Importing this package takes most of a second."""
