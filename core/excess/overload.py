"""The overload of a part in a DC flow: intact, and by line outage distribution factors after each outage."""

from typing import Any

import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.conditions import Conditions
from biconpart.core.excess.gauge import Gauge
from biconpart.core.excess.laplacian import Laplacian
from biconpart.core.index_set import IndexSet
from biconpart.core.problem import ints

SINGULAR = 1e-11  # an outage that leaves less than this share of a transfer to other paths has no flow
UNRATED = 1e300
SUSPICION = 20  # an outage that overloads a circuit is tried first until it has been harmless so often


class Overload(Gauge):
    """The part is `buses`, and is fed at the first. It has no bridge, since spurs are folded in.

    Its circuits are numbered up to `count`, and their ends by their places among `buses`.
    """

    def __init__(self, circuits: Any, conditions: Conditions, buses: IndexSet) -> None:
        """`circuits` are `Circuits`."""
        Gauge.__init__(self, buses)
        self.start = circuits.start
        self.all_heads = circuits.head
        self.all_susceptances = circuits.susceptance
        self.all_ratings = circuits.rating
        self.outages = circuits.outages
        self.loads = conditions.loads
        self.site_most_load = conditions.sites.most_load
        self.laplacian = Laplacian(len(conditions.loads))
        self.suspicion = ints(len(circuits.head))
        self.circuits = ints(len(circuits.head))
        self.later = ints(len(circuits.head))
        self.tail = ints(len(circuits.head))
        self.head = ints(len(circuits.head))
        self.susceptance = np.empty(len(circuits.head))
        self.flow = np.empty(len(circuits.head))
        self.worst = np.empty(len(circuits.head))  # the highest flow so far, or the rating if that is higher

    def excess(self, most: float) -> float:
        """The sum of each circuit's worst overload. It stops counting once that is over `most`."""
        self.laplacian.work = 0
        self.assemble()
        if self.laplacian.factorise():
            self.total = 0.0
            self.flow_intact()
            if self.outages:
                self.try_outages(most)
        else:
            self.total = self.singular
        self.work += self.laplacian.work
        return self.total

    def at_site(self, site: int) -> float:
        """The overload on the way from the site to its bus."""
        if self.site_most_load[site] > UNRATED:
            return 0
        load = 0.0
        for place in range(self.buses.size):
            load += self.loads[self.buses.items[place]]
        return max(0.0, load - self.site_most_load[site])

    def assemble(self) -> None:
        self.laplacian.begin(self.buses.size)
        self.count = 0
        load = 0.0
        for place in range(self.buses.size):
            bus = self.buses.items[place]
            self.laplacian.values[place] = -self.loads[bus]
            load += self.loads[bus]
            for circuit in range(self.start[bus], self.start[bus + 1]):
                if self.buses.has(self.all_heads[circuit]):
                    self.add(circuit, place, self.buses.position[self.all_heads[circuit]])
        self.laplacian.values[0] += load
        self.laplacian.work += 2 * self.count
        self.singular = load + 1

    def add(self, circuit: int, tail: int, head: int) -> None:
        self.circuits[self.count] = circuit
        self.tail[self.count] = tail
        self.head[self.count] = head
        self.susceptance[self.count] = self.all_susceptances[circuit]
        self.worst[self.count] = self.all_ratings[circuit]
        self.count += 1
        self.laplacian.join(tail, head, self.all_susceptances[circuit])

    def flow_intact(self) -> None:
        self.laplacian.solve()
        for circuit in range(self.count):
            self.flow[circuit] = self.carried(circuit)
            flow = fabs(self.flow[circuit])
            if flow > self.worst[circuit]:
                self.note(circuit, flow)

    def try_outages(self, most: float) -> None:
        """The suspects go first, since most parts that a search tries are soon found to be too bad."""
        count = 0
        for lost in range(self.count):
            if self.total > most:
                return
            if self.suspicion[self.circuits[lost]]:
                self.try_outage(lost)
            else:
                self.later[count] = lost
                count += 1
        harmless = self.harmless_flow()
        for position in range(count):
            if self.total > most:
                return
            if fabs(self.flow[self.later[position]]) > harmless:
                self.try_outage(self.later[position])

    def harmless_flow(self) -> float:
        """With positive reactances, an outage adds no more to any circuit than the lost one carried."""
        least = 1e300
        for circuit in range(self.count):
            if self.susceptance[circuit] < 0:
                return -1
            least = min(least, self.worst[circuit] - fabs(self.flow[circuit]))
        return least

    def try_outage(self, lost: int) -> None:
        """Its loss is like a transfer between its ends that it would carry in full."""
        for place in range(self.buses.size):
            self.laplacian.values[place] = 0
        self.laplacian.values[self.tail[lost]] = 1
        self.laplacian.values[self.head[lost]] = -1
        self.laplacian.solve()
        around = 1 - self.carried(lost)
        if fabs(around) < SINGULAR:
            self.total += self.singular
            return
        transfer = self.flow[lost] / around
        before = self.total
        for circuit in range(self.count):
            flow = fabs(self.flow[circuit] + transfer * self.carried(circuit))
            if flow > self.worst[circuit] and circuit != lost:
                self.note(circuit, flow)
        if self.total > before:
            self.suspicion[self.circuits[lost]] = SUSPICION
        elif self.suspicion[self.circuits[lost]]:
            self.suspicion[self.circuits[lost]] -= 1
        self.laplacian.work += self.count // 4

    def carried(self, circuit: int) -> float:
        """At the angles last solved for."""
        angle = self.laplacian.values[self.tail[circuit]] - self.laplacian.values[self.head[circuit]]
        return self.susceptance[circuit] * angle

    def note(self, circuit: int, flow: float) -> None:
        self.total += flow - self.worst[circuit]
        self.worst[circuit] = flow
