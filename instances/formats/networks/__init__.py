"""Readers of networks: a module for each format, and an entry in `table.FORMATS`."""
