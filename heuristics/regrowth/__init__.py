"""Improves the best solution a few parts at a time."""
