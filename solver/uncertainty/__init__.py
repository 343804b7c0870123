"""The models of error, and the arithmetic of a route against its rivals under them."""
