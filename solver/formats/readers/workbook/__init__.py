"""Workbooks: a sheet as rows of text, in which stored numbers and times keep their values."""
