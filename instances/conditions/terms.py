"""The arguments that set conditions on a part, and what makes them unusable."""

from collections.abc import Hashable, Mapping

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.amounts import Number, amount
from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError, nearest_names, require_whole

CONDITIONS = ("ratings", "max_hops", "pins")
CONDITION_TERMS = (*CONDITIONS, "max_loading")
NO_CONDITIONS = dict.fromkeys(CONDITION_TERMS)
NO_REACTANCES = (
    "--ratings needs the reactance of each circuit: use a MATPOWER, PSS/E or pandapower file, "
    "or give the links the columns 'reactance' and 'rating'"
)
PLAIN_PROBLEM = {"to plan without ratings": {"ratings": "none"}}
WITHOUT_RATINGS = "--ratings none plans without them"
SMALLEST, LARGEST = 1e-30, 1e30  # of a reactance, so that no product of two overflows


def flag_of(term: str) -> str:
    return "--" + term.replace("_", "-")


def way_round(term: str) -> str:
    """The end of a refusal. A grid has ratings by default, so its user may never have asked for them."""
    return f"; {WITHOUT_RATINGS}" if term == "ratings" else ""


def checked_ratings(ratings: object) -> str | None:
    if ratings is None or ratings == "none":
        return None
    if ratings not in ("intact", "outage"):
        raise InputError(f"--ratings takes intact, outage or none, not {ratings!r}")
    return str(ratings)


def checked_loading(max_loading: object, ratings: str | None) -> Number | None:
    """None stands for 100 percent."""
    if max_loading is None:
        return None
    if ratings is None:
        raise InputError("--max-loading needs --ratings intact or --ratings outage")
    percent = amount("--max-loading", max_loading)
    if percent <= 1:
        raise InputError(f"--max-loading is a percentage above 1, such as 80, and not {percent}")
    return None if percent == 100 else percent


def checked_hops(max_hops: int | None) -> int | None:
    if max_hops is None:
        return None
    require_whole("--max-hops", max_hops, 1)
    return int(max_hops)


def checked_pins(
    pins: object, index: Mapping[Hashable, int], roots: tuple[Hashable, ...], spurs: bool
) -> dict[Hashable, Hashable] | None:
    """In the order of the nodes. Only with `spurs` can one root be in the part of another."""
    if pins is None:
        return None
    if not isinstance(pins, Mapping):
        raise InputError(f"pins must be a mapping from nodes to their roots, not {pins!r}")
    known = {root: root for root in roots}
    checked = {}
    for node, root in pins.items():
        if node not in index:
            raise InputError(f"{node!r} is pinned, but is not a node{nearest_names(node, index)}")
        if root is None:
            continue
        if not isinstance(root, Hashable) or root not in known:
            hint = nearest_names(root, roots)
            raise InputError(f"node {node!r} is pinned to {root!r}, which is not a root{hint}")
        if node in known and node != root and not spurs:
            raise InputError(f"root {node!r} is pinned to {root!r}, but a root is always in its own part")
        checked[node] = known[root]
    return {node: checked[node] for node in index if node in checked} or None


def why_no_flow(
    equipment: Equipment | None, nodes: tuple[Hashable, ...], links: NDArray[np.integer], has_weights: bool
) -> str | None:
    """What keeps a DC flow from being worked out, if anything does. `links` list a double circuit twice."""
    if equipment is None or (len(equipment.ends) and np.isnan(equipment.reactance).all()):
        return (equipment and equipment.flaw) or NO_REACTANCES
    if not has_weights:
        return "--ratings needs weights that are loads in MW; add --weights load"
    if equipment.flaw:
        return equipment.flaw
    circuits = equipment.in_use()
    size = np.abs(circuits.reactance)
    faults = {
        "has no reactance": np.isnan(size),
        "has a reactance of 0; give it a small one, or merge its buses": size < SMALLEST,
        "has an infinite reactance; take it out of service": size > LARGEST,
        "has a rating that is negative or no number": ~(circuits.rating > 0),
    }
    for fault, is_at_fault in faults.items():
        if is_at_fault.any():
            return f"--ratings cannot be used: {circuits.in_words(int(is_at_fault.argmax()), nodes)} {fault}"
    return None if circuits.covers(links) else NO_REACTANCES
