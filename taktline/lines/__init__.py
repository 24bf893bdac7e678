"""A line as the user changes and reads it: overrides and units."""
