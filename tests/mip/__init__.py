"""Tests of the formulations and the MIP backends."""
