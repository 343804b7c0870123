"""From a table's columns to nodes, edges and directions."""
