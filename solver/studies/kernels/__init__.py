"""What the searches of surveys and links share.

Those searches run as they stand, on lists of Python integers, and also compiled, on arrays of
integers that are wide enough, with the same results. They must keep to the Python that numba knows.
"""
