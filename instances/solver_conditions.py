"""An instance's conditions as a solver gets them: on the folded graph, and in units of weight."""

from dataclasses import dataclass

import numpy as np

from biconpart.core.caller import Caller
from biconpart.core.conditions import ANYONE, NO_BUS, NOBODY, Conditions, Sites, joined_pins
from biconpart.core.problem import FREE, Ints, Problem, ints, longs
from biconpart.instances.folding import Folding
from biconpart.instances.instance import Instance
from biconpart.instances.variants import conditions_in


@dataclass(frozen=True)
class Buses:
    """The nodes of `folding`, on which solvers test conditions.

    `graph` has their links and weights, and the roots and limits. `step` is the amount in a unit of weight.
    """

    folding: Folding
    graph: Problem
    step: float
    caller: Caller

    @property
    def of_each_node(self) -> Ints:
        """FREE for a node that is in no part that could grow."""
        image = self.folding.image
        return np.where(image < self.graph.size - len(self.folding.stranded), image, FREE).astype(np.int32)


def solver_conditions(
    instance: Instance, folding: Folding, problem: Problem, step: float, sites: Sites | None
) -> Conditions:
    """The nodes that `problem` has beside those of `folding` are no buses.

    Without `sites` the roots are given, and the limits and tails of `folding` stand for their spurs.
    """
    size = folding.size
    graph = Problem.from_links(folding.links, problem.weights[:size], problem.roots, problem.limits)
    buses = Buses(folding, graph, step, _caller(instance, len(problem.roots)))
    tests = [test for condition in conditions_in(instance) for test in condition.tests(instance, buses)]
    first_bus = ints(problem.size, NO_BUS)
    first_bus[:size] = np.arange(size)
    return Conditions(
        tests=tuple(sorted(tests, key=lambda test: test.cost)),
        loads=graph.weights,
        unit=problem.typical_weight,
        pins=_pins(instance, folding, problem.size),
        first_bus=first_bus,
        next_bus=ints(size, NO_BUS),
        sites=sites
        or Sites(np.arange(size + 1, dtype=np.int32), folding.tails, np.full(size, np.inf), ints(0)),
        last_pass=longs(size + 1),
        caller=buses.caller,
    )


def _caller(instance: Instance, parts: int) -> Caller:
    """The checker asks each function about each part, and with spurs about each root's own too."""
    calls = parts * len(instance.conditions or ())
    return Caller(calls if instance.spurs else 0, calls)


def _pins(instance: Instance, folding: Folding, size: int) -> Ints:
    pins = ints(len(instance.nodes), ANYONE)
    for node, root in (instance.pins or {}).items():
        pins[instance.index[node]] = folding.place(root)
    pins = joined_pins(pins, folding.image, size)
    pins[folding.barred] = NOBODY
    return pins
