"""The one test behind all conditions: by how much a part fails them, in units of weight."""

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core import conditions as marks
from biconpart.core.excess.gauge import Gauge
from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Bytes, Ints, Longs, Mask, Problem, ints

ANYONE, NO_BUS = marks.ANYONE, marks.NO_BUS  # copies that compiled code can read without the interpreter
SLOTS_PER_NODE = 256  # of the cache, since a search keeps coming back to the same parts
MOST_SLOTS = 2**17
IN_FULL = 1e300  # as `most`, for an excess that is wanted however large it is


class ExcessMeter:
    """Call `begin`, `add` for each other member of a part that meets the failure rule, and then `excess`.

    A piece of a passing part need not pass. A root alone always does. `site` is where the part that was
    last measured is best fed.
    """

    def __init__(self, problem: Problem) -> None:
        conditions = problem.conditions
        assert conditions is not None
        self.first_bus = conditions.first_bus
        self.next_bus = conditions.next_bus
        self.pins = conditions.pins
        self.caller = conditions.caller
        self.unit = conditions.unit
        self.site_start = conditions.sites.start
        self.last_pass = conditions.last_pass
        self.roots_move = problem.candidates is not None
        self.is_candidate = (problem.is_root() if problem.candidates is None else problem.candidates).view(
            np.uint8
        )
        self.site = 0
        self.buses = IndexSet(len(conditions.loads))
        self.gauge: Gauge | None = None
        for test in reversed(conditions.tests):
            gauge = test.gauge(conditions, self.buses)
            gauge.following = self.gauge
            self.gauge = gauge
        self.members = ints(problem.size)
        self.node_keys = np.random.PCG64(0).random_raw(problem.size)
        slots = min(MOST_SLOTS, SLOTS_PER_NODE << problem.size.bit_length())
        self.mask = slots - 1
        self.cached_keys = np.zeros(slots, np.uint64)
        self.cached = np.empty(slots)  # an excess, or minus the least that it can be
        self.work = 0

    def may_hold(self, root: int, node: int) -> bool:
        """As far as pins go."""
        return self.pins[node] == ANYONE or self.pins[node] == self.first_bus[root]

    def begin(self, root: int) -> None:
        self.members[0] = root
        self.count = 1
        self.key = self.node_keys[root] * (3 if self.roots_move else 1)  # another root makes another part

    def add(self, node: int) -> None:
        self.members[self.count] = node
        self.count += 1
        self.key ^= self.node_keys[node]

    def excess(self, most: float) -> float:
        """0 if the part passes. If the excess is over `most`, any number over `most` may come back."""
        slot = self.key & self.mask
        self.work += 2 + self.count // 4
        if self.cached_keys[slot] == self.key and (self.cached[slot] >= 0 or -self.cached[slot] > most):
            return fabs(self.cached[slot])
        excess = self.measure(most)
        self.cached_keys[slot] = self.key
        self.cached[slot] = -excess if excess > most else excess
        return excess

    def measure(self, most: float) -> float:
        """As `excess`, without the cache, whose keys are no proof that two parts are the same."""
        if self.count == 1:
            return 0
        excess = 0.0
        for position in range(1, self.count):
            if not self.may_hold(self.members[0], self.members[position]):
                excess += self.unit
        if self.gauge is not None or self.roots_move:
            self.list_buses()
            excess += self.at_the_best_site()
        if self.gauge is not None:
            excess = self.gauge.added_to(excess, most)
            self.work += self.gauge.collect_work()
        if self.roots_move and excess == 0:
            self.last_pass[len(self.last_pass) - 1] += 1
            self.last_pass[self.buses.items[0]] = self.last_pass[len(self.last_pass) - 1]
        return excess

    def at_the_best_site(self) -> float:
        bus = self.buses.items[0]
        least = IN_FULL
        for site in range(self.site_start[bus], self.site_start[bus + 1]):
            excess = 0 if self.gauge is None else self.gauge.all_at_site(site)
            if excess < least:
                least = excess
                self.site = site
        return least

    def list_buses(self) -> None:
        self.buses.size = 0
        for position in range(self.count):
            bus = self.first_bus[self.members[position]]
            while bus != NO_BUS:
                self.buses.add(bus)
                bus = self.next_bus[bus]

    def excess_of(self, members: Ints) -> float:
        """Of a part whose root comes first."""
        self.take(members, 0, len(members))
        with cython.nogil:
            excess = self.measure(IN_FULL)
        self.caller.raise_any_error()
        return excess

    def passing(self, nodes: Ints, first: Ints) -> Mask:
        """For each part p, which is `nodes[first[p]:first[p + 1]]` with its root first.

        Where roots move, candidates are tried in turn, and the one from which the part passes is put first.
        """
        verdicts = np.zeros(len(first) - 1, np.uint8)
        self.judge(nodes, first, verdicts)
        self.caller.raise_any_error()
        return verdicts.view(bool)

    def judge(self, nodes: Ints, first: Ints, verdicts: Bytes) -> None:
        with cython.nogil:
            for part in range(len(verdicts)):
                verdicts[part] = self.passes(nodes, first[part], first[part + 1])

    def passes(self, nodes: Ints, first: int, end: int) -> bool:
        for position in range(first, end if self.roots_move else first + 1):
            if self.is_candidate[nodes[position]] or not self.roots_move:
                nodes[first], nodes[position] = nodes[position], nodes[first]
                self.take(nodes, first, end)
                if self.measure(0) == 0:
                    return True
        return False

    def last_passes(self, nodes: Ints) -> Longs:
        """When a part last passed from each of these nodes."""
        return np.asarray(self.last_pass)[np.asarray(self.first_bus)[nodes]]

    def take(self, nodes: Ints, first: int, end: int) -> None:
        self.begin(nodes[first])
        for position in range(first + 1, end):
            self.add(nodes[position])
