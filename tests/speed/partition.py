"""The paper's GrowN in plain Python on `Partition`, against the compiled one, in iterations a second.

python tests/speed/partition.py
"""

import random
import statistics
import time

from biconpart import Partition, planted_discs, solve

ITERATIONS = 3_000
REGROW_SIZE = 9


def grow_n(instance, seed, iterations):
    """Regrows a few parts that hang together, one of them short of its limit, and keeps all but a loss."""
    rng, partition = random.Random(seed), Partition(instance, seed)
    partition.grow()
    partition.commit()
    value = partition.value
    short = {part for part in range(len(instance.roots)) if partition.room(part)}
    for done in range(iterations):
        if not short:
            return value, done
        size = rng.randint(2, REGROW_SIZE)
        chosen, around = [rng.choice(list(short))], set()
        while len(chosen) < size:
            around = around.union(partition.neighbours(chosen[-1])).difference(chosen)
            if not around:
                break
            chosen.append(rng.choice(list(around)))
        for part in chosen:
            partition.clear(part)
        partition.grow(chosen)
        if partition.value < value:
            partition.undo()
            continue
        partition.commit()
        value = partition.value
        short = short.difference(chosen).union(part for part in chosen if partition.room(part))
    return value, iterations


def main():
    print("seed,compiled_per_second,python_per_second,ratio,compiled_value,python_value")
    ratios = []
    for seed in range(1, 10):
        instance, _ = planted_discs(25, 50, seed=seed)
        ours = solve(instance, method="grow-n", seed=seed, max_iterations=ITERATIONS, patience=ITERATIONS)
        # Preprocessing and checking are not iterations, and would flatter the ratio.
        fixed = solve(instance, method="grow-n", seed=seed, max_iterations=1).seconds
        compiled = ours.iterations / (ours.seconds - fixed)
        began = time.perf_counter()
        value, iterations = grow_n(instance, seed, ITERATIONS)
        plain = iterations / (time.perf_counter() - began)
        ratios.append(plain / compiled)
        print(f"{seed},{compiled:.0f},{plain:.0f},{ratios[-1]:.2f},{ours.objective},{value}")
    print(f"median ratio {statistics.median(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}")


if __name__ == "__main__":
    main()
