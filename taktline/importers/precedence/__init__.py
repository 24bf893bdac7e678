"""A table's precedence, from wherever it stands. `sources` gathers it."""
