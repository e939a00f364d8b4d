"""Each step of the search gains something, on the kind of graph that it is there for."""

from functools import cache, partial

import pytest

from biconpart import planted_discs, planted_planar, read_instance, solve, weighted_discs
from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.heuristics.budget import EPOCH, Budget
from biconpart.heuristics.kinds import DEFAULTS, WITHOUT
from biconpart.heuristics.negotiation.negotiations import Negotiations
from biconpart.instances.units import Units

INSTANCES = {
    "planar": lambda: planted_planar(25, 25, 2.9, seed=1001)[0],
    "backbone": partial(read_instance, "library:americas-25x40-s2"),
    "discs": lambda: planted_discs(50, 25, seed=1001)[0],
    "weighted discs": lambda: weighted_discs(50, 10, seed=1001)[0],
    "many weighted discs": lambda: weighted_discs(100, 10, seed=1001)[0],
}
GAINS = {  # the instance, the moves, and the least mean gain, which is under half of the usual one
    "negotiation": ("planar", 150_000, 15),
    "renegotiation": ("backbone", 150_000, 1),
    "regrowth": ("many weighted discs", 400_000, 2),
    "covering": ("discs", 150_000, 1),
    "prices": ("weighted discs", 150_000, 30),
    "restarts": ("weighted discs", 150_000, 2),
}


@cache
def mean_value(name, moves, without=None):
    search = partial(solve, INSTANCES[name](), method="anneal", max_iterations=moves, threads=1)
    return sum(search(seed=seed, without=without).objective for seed in range(8)) / 8


@pytest.mark.parametrize("step", sorted(WITHOUT.keys() - {"crossover"}))
def test_the_search_covers_less_without_a_step(step):
    name, moves, least = GAINS[step]
    assert mean_value(name, moves) - mean_value(name, moves, step) >= least


def test_a_negotiation_joins_the_best_parts_of_its_stages():
    problem = Units(read_instance("library:moved-60x10-a2-s1002")).problem()

    def reached(seed, options):
        run = Run(problem, Limits(max_iterations=10**12))
        Negotiations(Budget(run), DEFAULTS["open"].with_options(options), seed).hold(
            EPOCH * problem.size / 5, 1
        )
        return run.value

    assert all(reached(seed, {}) > reached(seed, WITHOUT["crossover"]) for seed in range(3))
