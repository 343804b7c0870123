"""The plot pane. ``cells.plot`` is a pure function; each view makes a figure for it."""
