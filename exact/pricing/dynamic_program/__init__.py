"""Exact pricing by a dynamic program over a branch decomposition. solver.py has the steps in their order."""
