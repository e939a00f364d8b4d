"""The ear-stealing annealer; docs/search.md explains it."""
