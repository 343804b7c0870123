"""The searches of ``plain``, for big graphs. Importing this package takes most of a second."""
