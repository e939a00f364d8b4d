"""Heuristic pricing. It finds columns, and no bound rests on it."""
