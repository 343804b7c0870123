"""Section 5 of the paper: NSGA-II measured against the exact radius."""
