"""An instance's conditions as a solver gets them: on the folded graph, and in units of weight."""

from decimal import Decimal

import numpy as np

from biconpart.core.conditions import (
    ANYONE,
    NO_BUS,
    NOBODY,
    Circuits,
    Conditions,
    HopLimit,
    Sites,
    joined_pins,
)
from biconpart.core.problem import FREE, Ints, Problem, ints, longs
from biconpart.instances.conditions.on_spurs import allowed_share
from biconpart.instances.folding import Folding
from biconpart.instances.instance import Instance


def solver_conditions(
    instance: Instance, folding: Folding, problem: Problem, step: Decimal, sites: Sites | None
) -> Conditions:
    """The buses are the nodes of `folding`. Those that `problem` has beside double circuits are none.

    Without `sites` the roots are given, and the limits and tails of `folding` stand for their spurs.
    """
    buses = Problem.from_links(folding.links, problem.weights[: folding.size], [], [])
    first_bus = ints(problem.size, NO_BUS)
    first_bus[: folding.size] = np.arange(folding.size)
    hops = None
    if instance.max_hops:
        hops = HopLimit(
            buses.start, buses.adjacent, folding.tails, min(instance.max_hops, len(instance.nodes))
        )
    return Conditions(
        loads=buses.weights,
        circuits=_circuits(instance, folding, float(step)) if instance.ratings else None,
        hops=hops,
        unit=problem.typical_weight,
        pins=_pins(instance, folding, problem.size),
        first_bus=first_bus,
        next_bus=ints(folding.size, NO_BUS),
        sites=sites
        or Sites(
            np.arange(folding.size + 1, dtype=np.int32), folding.tails, np.full(folding.size, np.inf), ints(0)
        ),
        last_pass=longs(folding.size + 1),
    )


def _circuits(instance: Instance, folding: Folding, step: float) -> Circuits:
    circuits = instance.rated_circuits
    ends = folding.image[circuits.ends]
    is_stranded = ends >= folding.size - len(folding.stranded)
    kept = np.flatnonzero((ends[:, 0] != ends[:, 1]) & ((ends != FREE) & ~is_stranded).all(axis=1))
    kept = kept[np.argsort(ends[kept, 0], kind="stable")]
    return Circuits(
        start=np.searchsorted(ends[kept, 0], np.arange(folding.size + 1)).astype(np.int32),
        head=ends[kept, 1],
        susceptance=1 / circuits.reactance[kept],
        rating=circuits.rating[kept] * allowed_share(instance) / step,
        outages=instance.ratings == "outage",
    )


def _pins(instance: Instance, folding: Folding, size: int) -> Ints:
    pins = ints(len(instance.nodes), ANYONE)
    for node, root in (instance.pins or {}).items():
        pins[instance.index[node]] = folding.place(root)
    pins = joined_pins(pins, folding.image, size)
    pins[folding.barred] = NOBODY
    return pins
