"""What the compiler makes of a line, without solving it."""
