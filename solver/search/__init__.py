"""Every search for shortest paths, and the table of arcs that they all read.

A search sees only vertices, and arcs that each belong to an edge. Zones and the rules of the road
are built into the table, so no search knows of them. docs/development.md lists the searches.
"""
