"""Inside workers: all that comes before a run, and that no run pays for."""

import importlib
import os
import pickle
from dataclasses import dataclass
from functools import cache

import psutil

from biconpart.benchmark.cases import Case
from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.opened_files import Watch
from biconpart.benchmark.provenance import version
from biconpart.benchmark.sent_conditions import packed_in
from biconpart.instances.amounts import Number
from biconpart.instances.features import features
from biconpart.instances.formats.stored.instances import instance_json
from biconpart.instances.instance import Instance
from biconpart.instances.library.records import checked_record
from biconpart.solving.partition import Partition
from biconpart.solving.solve import solve
from biconpart.solving.user_methods import seed_generators

LARGEST_KEPT = 3_000  # nodes of a generated instance; its recipe makes a larger one again
# Libraries size their pools of threads on import, before a run is bound to its cores.
POOL_SIZES = ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS")
FOR_EVERY_RUN = ("biconpart.benchmark.measuring", "scipy.sparse.linalg")  # the second checks ratings


@dataclass(frozen=True)
class Built:
    """A case's instance, pickled; its columns of runs.csv; and its file, if the results folder keeps one."""

    pickled: bytes
    row: dict[str, Number | str | None]
    kept: str | None


watch = cache(Watch)


def set_up(expected: str) -> None:
    """numpy and networkx load and compile much on first use, so a tiny solve goes before all runs."""
    if version() != expected:
        raise RuntimeError(f"the worker has version {version()}, not {expected}")
    instance = Instance(range(5), [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 1)], [0], 4)
    solve(instance, method="anneal", max_iterations=100, threads=1)
    solve(instance, method=Partition)
    for name in FOR_EVERY_RUN:
        importlib.import_module(name)
    watch()


def load(entrant: Entrant) -> bool:
    """Import a method's code. False if that left threads or open files, which forks lose or share."""
    os.environ.update(dict.fromkeys(POOL_SIZES, str(entrant.threads)))
    before = _holdings()
    for name in entrant.libraries:
        importlib.import_module(name)
    seed_generators(0)
    watch().start()
    entrant.method()
    watch().stop()
    return _holdings() == before


def load_conditions(instance: Instance) -> None:
    """The files that their modules read count as the run's own."""
    for condition in packed_in(instance.conditions):
        watch().start()
        _ = condition.function
        watch().stop()


def _holdings() -> tuple[int, int]:
    process = psutil.Process()
    return process.num_threads(), process.num_fds() if psutil.POSIX else 0


def build(case: Case) -> Built:
    instance = case.build()
    record = checked_record(instance)
    row = features(instance) | {
        "nodes": len(instance.nodes),
        "edges": len(instance.links),
        "weighted": "weights" in instance.departures,
        "optimum": instance.optimum,
        "best_known": record["best"] if record else None,
        "best_bound": record.get("bound") if record else None,
        "instance_hash": instance.fingerprint(),
    }
    is_kept = case.given is None and len(instance.nodes) <= LARGEST_KEPT
    return Built(pickle.dumps(instance), row, _kept_form(case, instance) if is_kept else None)


def _kept_form(case: Case, instance: Instance) -> str:
    """Positions are most of a file, and only the report's one picture needs them."""
    if case.recipe.get("seed", 0) > 1:
        instance = instance.replace(positions=None, optimum=instance.optimum)
    return instance_json(instance)
