"""Designs by name: their file format, and how they are checked, compared and repaired."""
