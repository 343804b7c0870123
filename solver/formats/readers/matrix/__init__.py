"""Cost matrices: their layout, their labels and their cells."""
