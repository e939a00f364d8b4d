"""Bounds and proofs; docs/exact.md explains the models."""
