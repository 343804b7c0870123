"""The parameters pane: the facts of a network, and a form for every setting."""
