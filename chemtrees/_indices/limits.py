"""Limits that several modules of indices and families share."""

MAX_MATRIX_VERTICES = 3_000  # where an index needs a whole matrix at once
MAX_VERTICES = 5_000_000  # of a tree or a family's member that is built
MAX_DIGITS = 20_000_000  # of an exact value
