"""The conditions that a part must meet beside its limit, as a solver gets them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from biconpart.core.caller import Caller
    from biconpart.core.excess.gauge import Gauge
    from biconpart.core.index_set import IndexSet
    from biconpart.core.problem import Ints, Longs, Problem

ANYONE, NOBODY = -1, -2  # in `pins`
NO_BUS = -1


class PartTest:
    """The data of one condition that depends on a whole part. Each lies in excess/, beside its kernel."""

    cost: ClassVar[int]  # tests run from the lowest up, and stop once a part is known to be too bad

    def gauge(self, conditions: Conditions, buses: IndexSet) -> Gauge:
        """Its kernel, for one thread."""
        raise NotImplementedError

    def narrowed(self, problem: Problem, conditions: Conditions) -> Problem:
        """With lower limits, or with nodes barred, that no passing part misses.

        The roots are given, and no chains are joined yet. `conditions` are those of the problem.
        """
        return problem

    def reach(self) -> Callable[[int, Ints], Ints] | None:
        """A function of a root's bus and a mask of open buses, which gives those that its part may hold."""
        return None

    def as_weights(self) -> tuple[Longs, int] | None:
        """An amount for each bus, and a limit to their sum that every passing part keeps."""
        return None


@dataclass(frozen=True, eq=False)
class Sites:
    """Where a part may be fed, if its root is bus b: at any of the sites `start[b]:start[b + 1]`.

    A site lies `depth` hops from its bus, along a spur, and can send `most_load` in all. `node` names it.
    """

    start: NDArray[np.int32]
    depth: NDArray[np.int32]
    most_load: NDArray[np.float64]
    node: NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Conditions:
    """The `tests` need the graph as it was before any reduction. Its nodes are called buses here.

    A node of a problem stands for `first_bus[node]`, then `next_bus` of that, and so on up to NO_BUS: for one
    bus, for a chain of them, or for none. `pins` has for each node the bus of the only root that may hold it.
    `unit` is the excess of one hop too many, or of one broken pin.

    `last_pass` is shared by all who test parts. It says for each bus when a part last passed from there, by a
    count that stands in its extra last entry, so that the root of a chosen part is soon found again.
    """

    tests: tuple[PartTest, ...]
    loads: NDArray[np.int64]
    unit: float
    pins: NDArray[np.int32]
    first_bus: NDArray[np.int32]
    next_bus: NDArray[np.int32]
    sites: Sites
    last_pass: NDArray[np.int64]
    caller: Caller

    def within(self, nodes: NDArray[np.integer]) -> Conditions:
        return replace(self, pins=self.pins[nodes], first_bus=self.first_bus[nodes])

    def with_more_nodes(self, count: int) -> Conditions:
        """Which stand for no bus."""
        pins = np.pad(self.pins, (0, count), constant_values=ANYONE)
        return replace(self, pins=pins, first_bus=np.pad(self.first_bus, (0, count), constant_values=NO_BUS))

    def node_of_bus(self) -> NDArray[np.int32]:
        """Or -1, for a bus that is no longer in the problem."""
        node_of = np.full(len(self.loads), -1, np.int32)
        nodes = np.flatnonzero(self.first_bus != NO_BUS)
        buses = self.first_bus[nodes]
        while len(nodes):
            node_of[buses] = nodes
            buses = self.next_bus[buses]
            nodes = nodes[buses != NO_BUS]
            buses = buses[buses != NO_BUS]
        return node_of

    def by_node(self, amounts: NDArray[np.int64]) -> NDArray[np.int64]:
        """The sums of `amounts`, which are by bus."""
        sums = np.zeros(len(self.first_bus) + 1, np.int64)  # the extra last entry is the one that -1 picks
        np.add.at(sums, self.node_of_bus(), amounts)
        return sums[:-1]

    def joined(self, image: NDArray[np.int32]) -> Conditions:
        """For the problem in which the nodes with the same `image` are one."""
        size = int(image.max()) + 1
        node_of = self.node_of_bus()
        buses = np.flatnonzero(node_of >= 0)
        buses = buses[np.argsort(image[node_of[buses]], kind="stable")]
        nodes = image[node_of[buses]]
        is_first = np.diff(nodes, prepend=-1) != 0
        first_bus = np.full(size, NO_BUS, np.int32)
        first_bus[nodes[is_first]] = buses[is_first]
        next_bus = np.full(len(self.loads), NO_BUS, np.int32)
        next_bus[buses[:-1]] = np.where(is_first[1:], NO_BUS, buses[1:])
        return replace(self, pins=joined_pins(self.pins, image, size), first_bus=first_bus, next_bus=next_bus)


def joined_pins(pins: NDArray[np.int32], image: NDArray[np.int32], size: int) -> NDArray[np.int32]:
    """A group whose nodes are pinned to different roots is for nobody. A negative `image` is in no group."""
    pinned = np.flatnonzero((pins != ANYONE) & (image >= 0))
    groups = image[pinned]
    joined = np.full(size, ANYONE, np.int32)
    joined[groups] = pins[pinned]
    joined[groups[joined[groups] != pins[pinned]]] = NOBODY
    return joined
