"""Layers of a GIS. Each becomes a table, and is then read as other tables are."""
