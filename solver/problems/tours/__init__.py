"""Travelling-salesman tours: the route is an optimal tour, and a rival is any other."""
