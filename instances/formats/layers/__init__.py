"""Layers of a GIS. Each becomes a table with a column of WKT, and is then read as other tables are."""
