"""The map. A ``Scene`` says what to show, a ``Viewport`` where, and ``frame`` draws the cells."""
