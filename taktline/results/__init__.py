"""The answer to `solve`."""
