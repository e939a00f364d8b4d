"""VNS, the variable neighbourhood search of Mladenović and Hansen.

Each iteration shakes the solution in its k-th neighbourhood and improves that by local search. After a gain k
starts again from 1, and otherwise it grows.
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
    largest: int = 5,
) -> None:
    """The k-th neighbourhood is a chain of k thefts, for k up to `largest`."""
    deadline = time.perf_counter() + (math.inf if time_limit is None else time_limit)
    rng, partition = random.Random(seed), Partition(instance, seed)
    parts = range(len(instance.roots))

    def shake(k: int) -> set[int]:
        """A part steals an ear, a part that lost by it steals the next, and so on. Gives all that changed."""
        part = max(rng.choices(parts, k=2), key=partition.room)
        changed = {part}
        for _ in range(k):
            ears = partition.ears(part, 1, steal=True) if rng.random() < 0.5 else []
            if not ears:
                if spare := partition.members(part)[1:]:
                    partition.drop(rng.choice(spare))
                ears = partition.ears(part, 1, steal=True)
            for ear in ears:
                losers = sorted({int(partition.owner[node]) for node in ear} - {-1})
                partition.add(part, ear)
                changed.update(losers)
                part = rng.choice(losers or [part])
        return changed

    partition.grow()
    partition.commit()
    k, iteration = 1, 0
    while not report(partition, iterations=iteration):
        if iteration == max_iterations or time.perf_counter() >= deadline:
            return
        iteration += 1
        before = partition.value
        partition.grow(sorted(shake(k)))  # the local search: ears are added until none fits
        k = 1 if partition.value > before else k % largest + 1
        if partition.value >= before:
            partition.commit()
        else:
            partition.undo()
