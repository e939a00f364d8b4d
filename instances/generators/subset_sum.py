"""The paper's hardness reduction: a star of demands becomes paths between two nodes."""

from collections.abc import Sequence
from itertools import pairwise

from biconpart.instances.errors import require_whole
from biconpart.instances.generators.planting import seeded
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution

ROOT, SUPPLY, END = 0, 1, 2


def subset_sum(demands: Sequence[int], supply: int) -> tuple[Instance, Solution]:
    """One path for each demand, and an optimal solution: the paths that fill `supply` best.

    >>> subset_sum([3, 5, 9], supply=13)[0].optimum  # 3 + 9, and three fixed nodes
    15
    """
    require_whole("the supply", supply, 0)
    edges = [(ROOT, SUPPLY), (ROOT, END)]
    paths = []
    size = 3
    for demand in demands:
        require_whole("a demand", demand, 1)
        paths.append(range(size, size + demand))
        edges += pairwise([SUPPLY, *paths[-1], END])
        size += demand
    chosen = [node for number in _best_subset(demands, supply) for node in paths[number]]
    # With no path between them, the three fixed nodes are no cycle.
    part = (ROOT, SUPPLY, END, *chosen) if chosen else (ROOT,)
    instance = Instance(range(size), edges, [ROOT], supply + 3, name="subset-sum", optimum=len(part))
    return instance, Solution({ROOT: part})


def random_subset_sum(demands: int, max_demand: int = 100, seed: int = 0) -> tuple[Instance, Solution]:
    """`subset_sum` on random demands. Odd seeds make them even and the supply odd, so it cannot be filled."""
    require_whole("the number of demands", demands, 1)
    require_whole("the largest demand", max_demand, 2)
    random = seeded(seed, demands, max_demand, 4)
    step = 1 + seed % 2
    values = step * random.randint(1, max_demand // step + 1, size=demands)
    supply = int(values.sum() * random.uniform(0.2, 0.7)) | seed % 2
    instance, solution = subset_sum(values.tolist(), supply)
    name = f"subset-sum-{demands}x{max_demand}-s{seed}"
    return instance.replace(name=name, optimum=instance.optimum), solution


def _best_subset(demands: Sequence[int], supply: int) -> list[int]:
    within_supply = (1 << min(supply, sum(demands)) + 1) - 1
    reachable = [1]  # bit s of entry i: some of the first i demands sum to s
    for demand in demands:
        reachable.append((reachable[-1] | reachable[-1] << demand) & within_supply)
    total = reachable[-1].bit_length() - 1
    chosen = []
    for number in reversed(range(len(demands))):
        if not reachable[number] >> total & 1:
            chosen.append(number)
            total -= demands[number]
    return chosen
