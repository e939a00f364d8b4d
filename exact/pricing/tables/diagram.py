"""Very many parts of one root, as the ways in which their pieces fit together. It holds no prices."""

from typing import Any

import cython
import numpy as np

from biconpart.core.problem import Doubles, Ints
from biconpart.exact.pricing.tables.scale import Scale

NOTHING = -1e300


class Diagram:
    """`held` and `ways` are as in `Tables`, but the state of a complete part is the last of `count`.

    After `weigh`, `inside` has the most that each state's nodes amount to, and `outside` the most that the
    rest of a part adds.
    """

    def __init__(self, held: Ints, ways: Ints) -> None:
        self.count = max(len(held), ways.max(initial=0) + 1) + 1
        ways[ways[:, 2] < 0, 2] = self.count - 1
        self.held, self.ways = held, ways

    def weigh(self, scale: Scale) -> None:
        self.rates = len(scale.rates)
        inside, outside = np.full((2, self.count, self.rates), NOTHING)
        held = np.asarray(self.held)
        inside[: len(held)] = scale.amounts[held[:, 0]] + scale.amounts[held[:, 1]]
        outside[self.count - 1] = scale.allowances
        self.inside, self.outside = inside, outside
        with cython.nogil:
            for way in range(len(self.ways)):
                one, other, made = self.ways[way, 0], self.ways[way, 1], self.ways[way, 2]
                self.lift(self.within(made), self.within(one), self.within(other))
            for way in range(len(self.ways) - 1, -1, -1):
                one, other, made = self.ways[way, 0], self.ways[way, 1], self.ways[way, 2]
                self.lift(self.beyond(one), self.beyond(made), self.within(other))
                self.lift(self.beyond(other), self.beyond(made), self.within(one))

    def rest(self) -> None:
        """Free the memory of `weigh`."""
        self.inside = self.outside = np.zeros((0, 0))

    def within(self, state: int) -> Any:
        return cython.address(self.inside[state, 0])

    def beyond(self, state: int) -> Any:
        return cython.address(self.outside[state, 0])

    def lift(self, most: Any, one: Any, other: Any) -> None:
        for rate in range(self.rates):
            most[rate] = max(most[rate], one[rate] + other[rate])

    def promise(self, way: int) -> float:
        """No part that is made with this way profits more."""
        one, other = self.within(self.ways[way, 0]), self.within(self.ways[way, 1])
        outside, bound = self.beyond(self.ways[way, 2]), 1e300
        for rate in range(self.rates):
            bound = min(bound, one[rate] + other[rate] + outside[rate])
        return bound

    def promises(self) -> Doubles:
        bounds = np.empty(len(self.ways))
        self.fill(bounds)
        return bounds

    def fill(self, bounds: Doubles) -> None:
        with cython.nogil:
            for way in range(len(self.ways)):
                bounds[way] = self.promise(way)

    def only(self, kept: Any) -> "Diagram":
        """With those ways, in the order of the states that they make."""
        ways = np.asarray(self.ways)[kept]
        is_used = np.zeros(self.count, bool)
        is_used[np.ravel(ways)] = True
        number = np.cumsum(is_used, dtype=np.int32) - 1
        number[self.count - 1] = -1
        ways = number[ways[np.argsort(ways[:, 2], kind="stable")]]
        return Diagram(np.asarray(self.held)[is_used[: len(self.held)]], ways)
