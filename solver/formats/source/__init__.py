"""A file's bytes: compression, encodings, and the options for reading them."""
