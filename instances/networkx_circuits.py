"""Circuits as the edges of a networkx graph, with the attributes `reactance` and `rating`."""

import math
import numbers
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError
from biconpart.instances.links import IndexedEdges
from biconpart.instances.measures import LOAD_NAMES, is_power, names_one_of, unit_in


def is_a_rated_grid(graph: Any, weights: str) -> bool:
    """Whether the attribute `weights` is a load, and some edge has both a reactance and a rating."""
    are_loads = names_one_of(weights, ("weight", *LOAD_NAMES)) or is_power(unit_in(weights))
    return are_loads and any("reactance" in own and own.get("rating") for *_, own in graph.edges(data=True))


def equipment_of(graph: Any, edges: IndexedEdges) -> Equipment:
    """`edges` are the graph's. In a directed one, a link's reverse is the same circuit."""
    reactances = _numbers(graph, "reactance", math.nan)
    ratings = _numbers(graph, "rating", 0)
    equipment = Equipment.of(edges.pairs).rated(reactances, ratings)
    return equipment.without_reverses() if edges.directed else equipment


def rated_edges(circuits: Equipment, nodes: Sequence[Hashable]) -> Iterator[tuple[Hashable, Hashable, Any]]:
    columns = circuits.ends.tolist(), circuits.reactance.tolist(), circuits.rating.tolist()
    for (one, other), reactance, rating in zip(*columns, strict=True):
        yield nodes[one], nodes[other], {"reactance": reactance, "rating": rating}


def _numbers(graph: Any, attribute: str, otherwise: float) -> list[float]:
    found = []
    for one, other, value in graph.edges(data=attribute):
        if value is not None and not isinstance(value, numbers.Real):
            raise InputError(f"the {attribute} from {one!r} to {other!r} must be a number, not {value!r}")
        found.append(otherwise if value is None or math.isnan(value) else float(value))
    return found
