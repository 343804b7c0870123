"""Many independent runs: surveys of pairs, the paper's experiment, and the runner they share."""
