"""The four methods. Each takes a problem and a control, and returns a ``MethodResult``."""
