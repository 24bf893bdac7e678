"""The papers' experiments, rerun in small on generated lines."""
