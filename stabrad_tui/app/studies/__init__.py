"""The live screens of the studies."""
