"""The generation log pane."""
