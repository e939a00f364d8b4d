"""Time and peak memory of `auto` on large and awkward graphs.

`python -m biconpart.benchmark.scale [NAME...]` runs each case in a new process, on one thread.
Memory includes the graph, and building it.
"""

import contextlib
import sys
import threading
from collections.abc import Callable
from functools import partial

import networkx as nx

from biconpart.core.worker import Worker
from biconpart.instances.generators import planted_discs, planted_planar
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Progress
from biconpart.solving.solve import solve


def _discs(parts: int, seed: int) -> Instance:
    return planted_discs(parts, 100, seed=seed)[0]


def _planar(parts: int, seed: int) -> Instance:
    return planted_planar(parts, 100, 2.9, seed)[0]


def _from(graph: Callable[[], nx.Graph], roots: list[int], max_size: int, seed: int) -> Instance:
    return Instance.from_networkx(nx.convert_node_labels_to_integers(graph()), roots, max_size)


# The instance for a seed, the gap to the bound at which to stop, the time limit, and the number of seeds.
CASES: dict[str, tuple[Callable[[int], Instance], float, float, int]] = {
    "10k": (partial(_discs, 100), 0.001, 600, 5),
    "100k": (partial(_discs, 1_000), 0.001, 600, 5),
    "million": (partial(_discs, 10_000), 0.005, 600, 1),
    "sparse-10k": (partial(_planar, 100), 0, 10, 9),
    "sparse-100k": (partial(_planar, 1_000), 0, 100, 3),
    "sparse-million": (partial(_planar, 10_000), 0, 1_000, 1),
    "one-root": (partial(_from, partial(nx.grid_2d_graph, 250, 250), [0], 50_000), 0, 5, 1),
    "cycle": (partial(_from, partial(nx.cycle_graph, 100_000), [0], 100_000), 0, 5, 1),
    "hub": (partial(_from, partial(nx.wheel_graph, 50_001), [1, 12_000, 30_000], 20_000), 0, 5, 1),
}


def measure(name: str, seed: int) -> str:
    build, gap, time_limit, _ = CASES[name]
    instance = build(seed)

    def near_enough(progress: Progress) -> bool:
        return progress.objective >= (1 - gap) * progress.upper_bound

    result = solve(instance, time_limit=time_limit, threads=1, callback=near_enough)
    figures = (seed, len(instance.nodes), time_limit, result.objective, result.upper_bound)
    return f"{name},{','.join(map(str, figures))},{result.seconds:.2f},{_peak_megabytes()}"


def _peak_megabytes() -> str:
    """Empty on Windows."""
    if sys.platform == "win32":
        return ""
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return f"{peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f}"


def main(names: list[str]) -> None:
    from biconpart.benchmark import scale  # the worker cannot import `__main__`

    print("case,seed,nodes,time_limit,objective,upper_bound,seconds,peak_megabytes")
    for name in names or CASES:
        for seed in range(1, CASES[name][-1] + 1):
            with contextlib.closing(Worker()) as worker:
                print(
                    worker.call(scale.measure, name, seed, seconds=3_600, stop=threading.Event()), flush=True
                )


if __name__ == "__main__":
    main(sys.argv[1:])
