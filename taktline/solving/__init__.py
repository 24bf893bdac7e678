"""One run: its options, its method and its deadline."""
