"""What a design really makes, with breakdowns, variation and buffers."""
