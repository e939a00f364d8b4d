"""Bytes, encodings, rows, cells and numbers: what every format stands on."""
