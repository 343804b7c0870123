"""From cells of text to exact numbers."""
