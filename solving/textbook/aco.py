"""Ant colony optimisation, as the MAX-MIN ant system of Stützle and Hoos.

Pheromone lies on each pair of a part and a node. An ant grows all parts by ears, drawn by their pheromone.
After each generation the pheromone evaporates, and the best ant lays more on its own pairs.
"""

import math
import time
from collections.abc import Callable

import numpy as np

from biconpart import InputError, Instance, Partition

MOST_PAIRS = 100_000_000  # 800 MB of pheromone


def solve(
    instance: Instance,
    seed: int,
    time_limit: float | None,
    max_iterations: int | None,
    report: Callable[..., bool],
    ants: int = 1,
    evaporation: float = 0.05,
    least: float = 0.001,
    patience: int = 170,
) -> None:
    """An iteration is one ant. Pheromone stays between `least` and 1.

    It is reset after `patience` generations with no gain.
    """
    deadline = time.perf_counter() + (math.inf if time_limit is None else time_limit)
    shape = len(instance.roots), len(instance.nodes)
    if math.prod(shape) > MOST_PAIRS:
        raise InputError(f"aco takes at most {MOST_PAIRS:,} pairs of a root and a node; use auto")
    partition, pheromone = Partition(instance, seed), np.ones(shape)
    best_value, best_owner = -math.inf, partition.owner.copy()
    iteration = last_gain = 0
    while True:
        for _ in range(ants):
            partition.undo()  # to the bare roots, since nothing is ever committed
            partition.grow(appeal=pheromone)
            iteration += 1
            if partition.value > best_value:
                last_gain = iteration
            if partition.value >= best_value:
                best_value, best_owner = partition.value, partition.owner.copy()
            is_over = report(partition, iterations=iteration)
            if is_over or iteration == max_iterations or time.perf_counter() >= deadline:
                return
        covered = np.flatnonzero(best_owner >= 0)
        pheromone *= 1 - evaporation
        pheromone[best_owner[covered], covered] += evaporation
        np.maximum(pheromone, least, out=pheromone)
        if iteration - last_gain >= patience * ants:
            pheromone[:] = 1
            best_value = -math.inf
