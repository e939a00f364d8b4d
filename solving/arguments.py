"""The arguments of `solve`, checked and brought to one form."""

import numbers
import os
from typing import Any

import networkx as nx

from biconpart.instances.errors import InputError, require_whole
from biconpart.instances.formats.grids.pandapower import is_pandapower
from biconpart.instances.instance import Instance
from biconpart.instances.reading.assembly import read_instance


def usable_cores() -> int:
    """Within the process's affinity and a container's quota."""
    import joblib

    return int(joblib.cpu_count())


def check_settings(time_limit: Any, max_iterations: int | None, seed: int, threads: int | None) -> None:
    if time_limit is not None and (not isinstance(time_limit, numbers.Real) or not float(time_limit) > 0):
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit!r}")
    require_whole("the seed", seed, 0)
    for name, value in (("the iteration limit", max_iterations), ("the number of threads", threads)):
        if value is not None:
            require_whole(name, value, 1)


def check_gap(gap: Any) -> None:
    is_number = isinstance(gap, numbers.Real) and not isinstance(gap, bool)
    if gap is not None and not (is_number and 0 <= gap <= 100):
        raise InputError(f"the gap is a percentage from 0 to 100, not {gap!r}")


def as_instance(
    graph: Any, roots: Any, max_size: Any, weights: Any, capacities: Any, terms: dict[str, Any]
) -> Instance:
    """`terms` are the rules, conditions, values, priorities, new links and ties that are given."""
    terms = dict(terms)
    if isinstance(graph, str | os.PathLike) or is_pandapower(graph):
        return read_instance(graph, roots, max_size, weights=weights, capacities=capacities, **terms)
    if terms.pop("ties", False):
        raise InputError(
            "ties are read from a file or a pandapower network; pass one, or ties=True to read_instance"
        )
    if isinstance(graph, nx.Graph):
        return Instance.from_networkx(graph, roots, max_size, weights=weights, capacities=capacities, **terms)
    if not isinstance(graph, Instance):
        raise InputError(
            f"the graph must be a networkx graph, a pandapower network, an Instance or a path, "
            f"not a {type(graph).__name__}"
        )
    given = {"roots": roots, "max_size": max_size, "weights": weights, "capacities": capacities}
    changes = {name: value for name, value in given.items() if value is not None} | terms
    return graph.replace(**changes) if changes else graph
