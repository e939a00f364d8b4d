"""Runs the search beside another biconpart, on instances that the tuner does not use.

    python tests/speed/search_targets.py OTHER_PYTHON RUNS.csv [CASE...]

OTHER_PYTHON has the other version installed. The versions take turns, seed by seed. Errors are against the
optimum, or else the best of the record and these runs. What RUNS.csv already holds is not repeated.
"""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path

import pandas as pd
from search_cases import in_library, rated_grid

import biconpart

NETWORKS = ["africa", "case1354pegase", "case2869pegase", "case9241pegase"]
NETWORKS += ["case_ACTIVSg2000", "eurasia", "europe", "Net6"]
COLUMNS = ["case", "version", "seed", "instance", "objective", "bound", "seconds", "reference"]
RUNS = """
import json, sys, warnings, biconpart
warnings.simplefilter("ignore")
files, seconds, factor, arguments = json.load(sys.stdin)
instances = [biconpart.read_instance(file) for file in files]
biconpart.solve(instances[0], time_limit=0.1, **arguments)  # for the imports
for instance in instances:
    limit = factor * (seconds or max(1, len(instance.nodes) / 1000))
    has_optimum = lambda progress: progress.objective == instance.optimum  # it only ends the wait
    result = biconpart.solve(instance, time_limit=limit, callback=has_optimum, **arguments)
    print(json.dumps([instance.name, result.objective, result.upper_bound, result.seconds]))
"""


@dataclass(frozen=True)
class Case:
    instances: object  # a function that makes them
    seeds: int
    seconds: float | None = None  # else max(1, nodes / 1000)
    method: str = "auto"
    threads: int = 1
    other_factor: int = 1  # the other version gets so many times the time


def proved_piece(graph, seed):
    piece = biconpart.network_piece(graph, seed)
    result = biconpart.solve(piece, method="exact", threads=1, time_limit=3)
    return piece.replace(optimum=result.objective) if result.status == "optimal" else None


@cache
def pieces():
    with ProcessPoolExecutor() as pool:
        return list(
            filter(None, pool.map(proved_piece, *zip(*product(NETWORKS, range(201, 226)), strict=True)))
        )


def planar():
    return [biconpart.planted_planar(100, 100, 2.9, seed)[0] for seed in range(101, 110)]


def real():
    index = biconpart.library("open-test")
    is_real = index["name"].str.startswith(tuple(NETWORKS))
    return in_library(*index[is_real & (index["nodes"] < 5000)]["name"], "case9241pegase-60x100-s2")


def discs():
    cells = product([5, 10, 25, 50, 100], [5, 10, 25, 50, 100], [1.5, 2], range(1, 41))
    with ProcessPoolExecutor() as pool:
        return [instance for instance, _ in pool.map(biconpart.planted_discs, *zip(*cells, strict=True))]


def rated():
    grids = [("case1354pegase", 20), ("case_ACTIVSg2000", 30), ("case2383wp", 20), ("case2746wp", 20)]
    return [rated_grid(*grid, ratings) for grid in grids for ratings in ("intact", "outage")]


CASES = {
    "pieces-30ms": Case(pieces, 9, 0.03, "anneal"),
    "pieces-1s": Case(pieces, 9, 1, "anneal"),
    "planar": Case(planar, 2, other_factor=2),
    "real": Case(real, 9, other_factor=2),
    "real-same-time": Case(real, 9),
    "paper": Case(discs, 1),
    "ratings": Case(rated, 9, 5),
    "two-threads": Case(planar, 1, threads=2),
    "default-gaps": Case(
        lambda: in_library("Net6-30x70-s2", "case2869pegase-load-40", "europe-20x40-s2", "eurasia-40x45-s2"),
        5,
        10,
        threads=2,
    ),
}


def measure(name, other_python, runs_file, folder):
    case = CASES[name]
    pythons = {"other": other_python, "this": sys.executable}
    done = set(pd.read_csv(runs_file)[COLUMNS[:3]].itertuples(index=False, name=None))
    jobs = [(name, version, seed) for seed in range(1, case.seeds + 1) for version in pythons]
    jobs = [job for job in jobs if job not in done]
    if not jobs:
        return
    references = biconpart.library().set_index("name")["best"].to_dict()
    files = []
    for instance in case.instances():
        files.append(str(folder / f"{instance.name}.json"))
        biconpart.write_instance(instance, files[-1])
        references.setdefault(instance.name, instance.optimum)

    def run(job):
        _, version, seed = job
        factor = case.other_factor if version == "other" else 1
        arguments = {"method": case.method, "threads": case.threads, "seed": seed}
        request = json.dumps([files, case.seconds, factor, arguments])
        answer = subprocess.check_output([pythons[version], "-c", RUNS], input=request, text=True, cwd=folder)
        rows = [[*job, *row, references[row[0]]] for row in map(json.loads, answer.splitlines())]
        pd.DataFrame(rows).to_csv(runs_file, mode="a", header=False, index=False)

    with ThreadPoolExecutor(os.cpu_count() // case.threads) as cores:
        list(cores.map(run, jobs))


def report(runs):
    """In percent, but for the seconds. The standard error is of the difference on each instance and seed."""
    best = runs.groupby("instance")["objective"].transform("max").clip(lower=runs["reference"])
    runs = runs.assign(error=100 * (1 - runs["objective"] / best), misses=100 * (runs["objective"] < best))
    runs = runs.assign(gap=100 * (1 - runs["objective"] / runs["bound"]))
    for measure in ("misses", "error", "gap", "seconds"):
        pairs = runs.pivot_table(measure, index=["case", "instance", "seed"], columns="version")
        table = pairs.groupby("case").mean()
        table["standard error"] = (pairs["this"] - pairs["other"]).groupby("case").sem()
        table["runs"] = pairs.groupby("case").size()
        print(table.rename_axis(columns=measure).round(4).to_string(), end="\n\n")


if __name__ == "__main__":
    other_python, runs_file, *names = sys.argv[1:]
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if not Path(runs_file).exists():
        pd.DataFrame(columns=COLUMNS).to_csv(runs_file, index=False)
    with tempfile.TemporaryDirectory() as folder:
        for name in names or CASES:
            measure(name, os.path.abspath(other_python), runs_file, Path(folder))
    report(pd.read_csv(runs_file))
