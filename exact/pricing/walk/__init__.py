"""The moves with which the local search looks for one good part under prices on the nodes."""
