"""Routes with several criteria."""
