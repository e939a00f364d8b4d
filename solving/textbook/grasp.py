"""GRASP, the greedy randomised adaptive search procedure of Feo and Resende.

Each iteration builds a solution from nothing, by random choices among the best ears, and improves it by local
search. The best of all iterations is the result.
"""

import math
import random
import time
from collections.abc import Callable

from biconpart import Instance, Partition


def solve(
    instance: Instance,
    seed: int,
    time_limit: float | None,
    max_iterations: int | None,
    report: Callable[..., bool],
    alpha: float = 0.15,
    sample: int = 14,
    patience: int = 80,
) -> None:
    """`alpha` runs from greedy, at 0, to random, at 1. `sample` ears compete in each step of a construction.

    A local search ends after `patience` moves for each part that bring no gain.
    """
    deadline = time.perf_counter() + (math.inf if time_limit is None else time_limit)
    rng, partition = random.Random(seed), Partition(instance, seed)
    parts = range(len(instance.roots))
    iteration = 0

    def is_over() -> bool:
        return report(partition, iterations=iteration) or time.perf_counter() >= deadline

    def construct() -> None:
        """A short ear is a good one, since it uses little room and cuts off few nodes from other parts."""
        for part in parts:
            partition.clear(part)
        growing = list(parts)
        while growing and not is_over():
            part = rng.choice(growing)
            ears = partition.ears(part, sample)
            if not ears:
                growing.remove(part)
                continue
            shortest, longest = min(map(len, ears)), max(map(len, ears))
            candidates = [ear for ear in ears if len(ear) <= shortest + alpha * (longest - shortest)]
            partition.add(part, rng.choice(candidates))

    def search_locally() -> None:
        """A move frees a node, lets its part steal an ear, and refills. It stays unless it is worse."""
        partition.commit()
        failures = 0
        while failures < patience * len(parts) and not is_over():
            before, part = partition.value, rng.choice(parts)
            if spare := partition.members(part)[1:]:
                partition.drop(rng.choice(spare))
            for ear in partition.ears(part, 1, steal=True):
                partition.add(part, ear)
            partition.grow([part, *partition.neighbours(part)])
            failures = 0 if partition.value > before else failures + 1
            if partition.value >= before:
                partition.commit()
            else:
                partition.undo()

    while not is_over() and iteration != max_iterations:
        iteration += 1
        construct()
        search_locally()
