"""The command line and the terminal app. Everything here is internal."""
