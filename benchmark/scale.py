"""Time and peak memory of `auto` on large and awkward graphs: `python -m biconpart.benchmark.scale [NAME...]`.

Each case runs in a new process on one thread. Memory includes the graph, and building it.
"""

import contextlib
import resource
import sys
import threading
from collections.abc import Callable
from functools import partial

import networkx as nx

from biconpart.instances.generators import planted_discs
from biconpart.instances.instance import Instance
from biconpart.instances.worker import Worker
from biconpart.solving import Progress, solve


def _discs(parts: int, max_size: int, alpha: float = 2) -> Instance:
    return planted_discs(parts, max_size, alpha, seed=1)[0]


def _from(graph: Callable[[], nx.Graph], roots: list[int], max_size: int) -> Instance:
    return Instance.from_networkx(nx.convert_node_labels_to_integers(graph()), roots, max_size)


# The instance, the gap to the bound at which to stop, and the time limit.
CASES: dict[str, tuple[Callable[[], Instance], float, float]] = {
    "10k": (partial(_discs, 100, 100), 0.001, 600),
    "100k": (partial(_discs, 1_000, 100), 0.001, 600),
    "million": (partial(_discs, 10_000, 100), 0.005, 600),
    "one-root": (partial(_from, partial(nx.grid_2d_graph, 250, 250), [0], 50_000), 0, 5),
    "cycle": (partial(_from, partial(nx.cycle_graph, 100_000), [0], 100_000), 0, 5),
    "hub": (partial(_from, partial(nx.wheel_graph, 50_001), [1, 12_000, 30_000], 20_000), 0, 5),
}


def measure(name: str) -> str:
    build, gap, time_limit = CASES[name]
    instance = build()

    def near_enough(progress: Progress) -> bool:
        return progress.objective >= (1 - gap) * progress.upper_bound

    result = solve(instance, time_limit=time_limit, threads=1, callback=near_enough)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return f"{name},{len(instance.nodes)},{time_limit},{result.objective},{result.upper_bound},{result.seconds:.2f},{megabytes:.0f}"


def main(names: list[str]) -> None:
    from biconpart.benchmark import scale  # the worker cannot import `__main__`

    print("case,nodes,time_limit,objective,upper_bound,seconds,peak_megabytes")
    for name in names or CASES:
        with contextlib.closing(Worker()) as worker:
            print(worker.call(scale.measure, name, seconds=3_600, stop=threading.Event()), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
