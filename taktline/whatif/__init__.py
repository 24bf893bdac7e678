"""Many runs at once: sweeps and trade-off curves."""
