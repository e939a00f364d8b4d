"""A condition that only a Python function can answer. It is asked once about each part, and seldom."""

from collections.abc import Callable
from math import exp, log

import cython
import numpy as np

from biconpart.core.caller import Caller
from biconpart.core.conditions import Conditions, PartTest
from biconpart.core.excess.gauge import Gauge
from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Ints, Problem, ints

SAMPLE = 200  # failures, whose geometric mean is taken to be as bad as a node too many
SPREAD = 1e6  # an excess is kept within this factor of that mean
MOST_BYTES = 30_000_000  # of the newer half of the answers that are kept
ENTRY_BYTES = 200  # that one takes beside its nodes
CALL, NODE = 1_000, 15  # arcs that take as long as a quick call, and as each node in it


class Question(PartTest):
    """`ask` takes the root's bus and the part's nodes, in order. `bus_of` has the bus of each such node.

    All threads share it, and so its answers.
    """

    cost = 4

    def __init__(
        self, ask: Callable[[int, Ints], float], bus_of: Ints, graph: Problem, caller: Caller
    ) -> None:
        self.ask, self.caller = ask, caller
        self.members = np.argsort(bus_of, kind="stable").astype(np.int32)
        self.start = np.searchsorted(bus_of[self.members], np.arange(graph.size + 1)).astype(np.int32)
        self.limits = np.full(graph.size, graph.limits.max())
        is_bus = graph.roots < graph.size
        self.limits[graph.roots[is_bus]] = graph.limits[is_bus]
        self._newer: dict[tuple[int, bytes], float] = {}
        self._older: dict[tuple[int, bytes], float] = {}
        self._bytes = 0
        self._failures, self._logarithms = 0, 0.0

    def gauge(self, conditions: Conditions, buses: IndexSet) -> Gauge:
        return Asking(self, conditions, buses)

    def answer(self, root: int, nodes: Ints) -> float:
        """The excess, where 1 is typical. A part about which it is too late to ask fails."""
        key = root, nodes.tobytes()
        excess = self._newer.get(key)
        if excess is None:
            excess = self._older.get(key)
            if excess is None:
                found = self.caller.call(self.ask, root, nodes)
                if found is None:
                    return SPREAD
                excess = self._scaled(found)
            self._keep(key, excess)
        return excess

    def _scaled(self, excess: float) -> float:
        """So that its unit makes no difference."""
        if excess == 0:
            return 0
        if self._failures < SAMPLE and excess < 1e300:  # an infinite excess says nothing of the scale
            self._failures += 1
            self._logarithms += log(excess)
        return min(max(excess / exp(self._logarithms / max(1, self._failures)), 1 / SPREAD), SPREAD)

    def _keep(self, key: tuple[int, bytes], excess: float) -> None:
        if self._bytes > MOST_BYTES:
            self._older, self._newer, self._bytes = self._newer, {}, 0
        self._newer[key] = excess
        self._bytes += ENTRY_BYTES + len(key[1])


class Asking(Gauge):
    """A part that is over its limit, or fails an earlier test, is not asked about.

    It is taken to fail as much as its root's part last did, or the search would hide there.
    """

    def __init__(self, question: Question, conditions: Conditions, buses: IndexSet) -> None:
        Gauge.__init__(self, buses)
        self.question = question
        self.start = question.start
        self.members = question.members
        self.limits = question.limits
        self.loads = conditions.loads
        self.unit = conditions.unit
        self.last = np.zeros(len(conditions.loads))
        self.array = ints(len(question.members))
        self.nodes = self.array

    def excess(self, most: float) -> float:
        root = self.buses.items[0]
        load = 0
        count = 0
        for place in range(self.buses.size):
            bus = self.buses.items[place]
            load += self.loads[bus]
            for member in range(self.start[bus], self.start[bus + 1]):
                self.nodes[count] = self.members[member]
                count += 1
        self.work += count
        if load <= self.limits[root] and not self.fails_already:
            self.work += CALL + NODE * count
            with cython.gil:
                self.last[root] = self.unit * self.answer(root, count)
        return self.last[root]

    def answer(self, root: int, count: int) -> float:
        try:
            nodes = self.array[:count]
            nodes.sort()
            return self.question.answer(root, nodes)
        except BaseException as error:
            self.question.caller.fail(error)
            return SPREAD
