"""From lines of text to rows, headers and columns."""
