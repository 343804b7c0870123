"""NSGA-II over rivals (section 4 of the paper)."""
