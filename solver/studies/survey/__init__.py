"""The margins of many pairs."""
