"""Times `cpsat` and `mip` on one thread, beside another biconpart.

    python tests/speed/cut_model.py OTHER_PYTHON RUNS.csv [proofs] [medium] [warm]

OTHER_PYTHON has the other version installed. Each run has a process of its own, which loads the solvers
before the clock starts. The versions take turns, one run on each core. Runs in RUNS.csv are not repeated.
"""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

import biconpart

SECONDS = 60
SHIFT = 1.0  # seconds, of the geometric mean
CASES = {  # the library's sets, its splits, the methods, and whether they run cold
    "proofs": (["small", "pieces"], ["test"], ["cpsat", "mip"], True),
    "medium": (["medium"], ["tune", "test"], ["cpsat"], True),
    "warm": (["small", "pieces"], ["test"], ["cpsat", "mip"], False),
}
COLUMNS = ["case", "instance", "method", "version", "seconds", "objective", "bound", "first_bound", "optimum"]
ONE_RUN = """
import json, sys, biconpart, biconpart.exact.cuts.cpsat, biconpart.exact.cuts.mip, networkx
file, method, cold, seconds = json.loads(sys.argv[1])
instance = biconpart.read_instance(file)
result = biconpart.solve(instance, method=method, cold=cold, threads=1, time_limit=seconds)
preprocessed = biconpart.solve(instance, method="anneal", threads=1, max_iterations=1)
print(json.dumps([result.seconds, result.objective, result.upper_bound, preprocessed.upper_bound]))
"""


def measure(case, other_python, runs_file, folder):
    sets, splits, methods, cold = CASES[case]
    library = biconpart.library()
    optima = library[library["set"].isin(sets) & library["split"].isin(splits)].set_index("name")["best"]
    for name in optima.index:  # the other version's library may lack it
        biconpart.write_instance(biconpart.read_instance(f"library:{name}"), folder / f"{name}.json")
    pythons = {"other": other_python, "this": sys.executable}
    done = set(pd.read_csv(runs_file)[COLUMNS[:4]].itertuples(index=False, name=None))

    def run(job):
        _, name, method, version = job
        request = json.dumps([str(folder / f"{name}.json"), method, cold, SECONDS])
        answer = subprocess.check_output([pythons[version], "-c", ONE_RUN, request], cwd=folder)
        row = [*job, *json.loads(answer), optima[name]]
        pd.DataFrame([row]).to_csv(runs_file, mode="a", header=False, index=False)

    jobs = [job for job in product([case], optima.index, methods, pythons) if job not in done]
    with ThreadPoolExecutor(os.cpu_count()) as cores:
        list(cores.map(run, jobs))


def report(runs):
    """A run without a proof counts with its time limit."""
    runs = runs.assign(proved=runs["objective"] == runs["bound"], logs=np.log(runs["seconds"] + SHIFT))
    groups = runs.groupby(["case", "method", "version"])
    table = groups.agg(runs=("proved", "size"), proved=("proved", "sum"), slowest=("seconds", "max"))
    table["mean"] = np.exp(groups["logs"].mean()) - SHIFT
    table["ratio"] = table["mean"] / table["mean"].xs("other", level="version")
    print(table.round(2).to_string())
    print(runs.query("case == 'medium' and not proved")[COLUMNS[1:]].round(1).to_string(index=False))


if __name__ == "__main__":
    other_python, runs_file, *cases = sys.argv[1:]
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if not Path(runs_file).exists():
        pd.DataFrame(columns=COLUMNS).to_csv(runs_file, index=False)
    with tempfile.TemporaryDirectory() as folder:
        for case in cases or CASES:
            measure(case, os.path.abspath(other_python), runs_file, Path(folder))
    report(pd.read_csv(runs_file))
