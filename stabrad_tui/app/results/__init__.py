"""The results pane: the answer, the methods, where route and rival part, and earlier runs."""
