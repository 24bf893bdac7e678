"""From a syntax tree to a reduced problem, and the designs that answer it."""
