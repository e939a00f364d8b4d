"""Suites, the runner and stored runs; docs/benchmarking.md explains them."""
