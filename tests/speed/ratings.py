"""Megawatts served within ratings on MATPOWER's grids: `python tests/speed/ratings.py [SECONDS]`."""

import statistics
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor

from search_cases import rated_grid

import biconpart

PLANTS = {
    "case_ACTIVSg500": 8,
    "case1354pegase": 20,
    "case_ACTIVSg2000": 30,
    "case2383wp": 20,
    "case2746wp": 20,
    "case6470rte": 40,
    "case9241pegase": 60,
}
SEEDS = range(1, 6)


def solved(case, ratings, seed, seconds):
    grid = rated_grid(case, PLANTS[case], ratings)
    with warnings.catch_warnings(action="ignore"):
        result = biconpart.solve(grid, seed=seed, time_limit=seconds, threads=1)
    return result.objective, result.upper_bound


if __name__ == "__main__":
    seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 10
    with ProcessPoolExecutor(2) as pool:
        runs = {
            (case, ratings): [pool.submit(solved, case, ratings, seed, seconds) for seed in SEEDS]
            for case in PLANTS
            for ratings in ("intact", "outage")
        }
        for (case, ratings), futures in runs.items():
            served, bounds = zip(*(future.result() for future in futures), strict=True)
            figures = f"mean {statistics.mean(served):.0f}, from {min(served):.0f} to {max(served):.0f}"
            print(f"{case} {ratings}: {figures}, bound {min(bounds):.0f}", flush=True)
