"""Exact pricing by dynamic programming, for graphs that come apart at few nodes."""
