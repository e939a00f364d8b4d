"""What each part of branch and price is worth: the time to a bound without it, on the library's tune split.

The target is the bound that the full method reaches in --seconds, with a seed that is not scored. Every run
has one thread and starts from the same search. Times are of the processor, and count at most --cap seconds.
"""

import argparse
import statistics
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache

from biconpart import read_instance
from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.exact.preprocessing.reduction import Reduction
from biconpart.exact.pricing.master.branch_and_price import prove_by_pricing
from biconpart.exact.pricing.parameters import DEFAULTS
from biconpart.instances.units import Units
from biconpart.solving.portfolio import WARM_UP_EPOCHS, warm_up

INSTANCES = [
    "americas-25x40-s2",
    "case1888rte-15x50-s2",
    "case1888rte-load-25",
    "case2848rte-30x50-s2",
    "uniform-50x30-a2-s1004",
    "moved-60x10-a2-s1002",
]
VARIANTS = {
    "full": {},
    "no sampling": {"sampling": False},
    "no reuse": {"reuse": False},
    "no path bounds": {"path_bounds_from": 10**15},
    "no aspirations": {"aspirations": False},
    "no trial": {"trial_nodes": 0},
    "no cuts": {"subset_row_cuts": False},
}
REPEATABLE = 10**9  # iterations; under such a limit the clock steers nothing


@cache
def searched(name):
    reduction = Reduction(Units(read_instance(f"library:{name}")).problem(), 10**10)
    run = Run(reduction.problem, Limits(max_iterations=REPEATABLE), 0, reduction.domains)
    run.tighten(reduction.bound)
    warm_up(run, False, {}, WARM_UP_EPOCHS)
    return run


def prove(name, variant, seed, target, seconds):
    """The bound, and the seconds that it took."""
    start = searched(name)
    limits = Limits(max_iterations=REPEATABLE, is_close_enough=lambda _, bound: bound <= target)
    run = Run(start.problem, limits, seed)
    run.offer(start.owner)
    run.tighten(start.bound)
    run.hints = start.hints
    began = time.process_time()

    def watch():
        while not limits.stop.wait(0.05):
            if time.process_time() - began > seconds:
                limits.stop.set()

    threading.Thread(target=watch).start()
    prove_by_pricing(run, start.domains, replace(DEFAULTS, **VARIANTS[variant]))
    limits.stop.set()
    return run.bound, min(time.process_time() - began, seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", nargs="+", default=INSTANCES)
    parser.add_argument("--variants", nargs="+", default=list(VARIANTS), choices=VARIANTS)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--cap", type=float, default=25)
    parser.add_argument("--seeds", type=int, default=3)
    given = parser.parse_args()
    print("instance,variant,target,seconds of each seed,geometric mean")
    with ProcessPoolExecutor() as pool:
        targets = {name: pool.submit(prove, name, "full", 0, 0, given.seconds) for name in given.instances}
        runs = {
            (name, variant): [
                pool.submit(prove, name, variant, seed, targets[name].result()[0], given.cap)
                for seed in range(1, given.seeds + 1)
            ]
            for name in given.instances
            for variant in given.variants
        }
        for (name, variant), futures in runs.items():
            seconds = [future.result()[1] for future in futures]
            each = " ".join(f"{spent:.1f}" for spent in seconds)
            mean = statistics.geometric_mean(seconds)
            print(f"{name},{variant},{targets[name].result()[0]},{each},{mean:.2f}", flush=True)


if __name__ == "__main__":
    main()
