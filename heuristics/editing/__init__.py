"""The kernels behind the public `Partition`: the annealer's moves, one call at a time."""
