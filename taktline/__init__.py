"""Taktline: the cheapest line that meets the takt."""
