"""The hypergraph of a dynamic program: its vertices are states, and each hyperpath is a part.

It holds no prices, so it can be weighed again at others.
"""

from typing import Any

import cython
import numpy as np

from biconpart.core.problem import Doubles, Ints
from biconpart.exact.pricing.dynamic_program.weight_relaxation import WeightRelaxation

NOTHING = -1e300


class Hypergraph:
    """`held` and `hyperarcs` are as in `StateEnumeration`, but the state of a complete part is the last.

    After `weigh`, `inside` has the most that each state's nodes amount to, and `outside` the most that the
    rest of a part adds.
    """

    def __init__(self, held: Ints, hyperarcs: Ints) -> None:
        self.count = max(len(held), hyperarcs.max(initial=0) + 1) + 1
        hyperarcs[hyperarcs[:, 2] < 0, 2] = self.count - 1
        self.held = held
        self.hyperarcs = hyperarcs

    def weigh(self, relaxation: WeightRelaxation) -> None:
        self.rates = len(relaxation.rates)
        inside, outside = np.full((2, self.count, self.rates), NOTHING)
        held = np.asarray(self.held)
        inside[: len(held)] = relaxation.amounts[held[:, 0]] + relaxation.amounts[held[:, 1]]
        outside[self.count - 1] = relaxation.room_worth
        self.inside = inside
        self.outside = outside
        with cython.nogil:
            for hyperarc in range(len(self.hyperarcs)):
                one = self.hyperarcs[hyperarc, 0]
                other = self.hyperarcs[hyperarc, 1]
                made = self.hyperarcs[hyperarc, 2]
                self.lift(self.within(made), self.within(one), self.within(other))
            for hyperarc in range(len(self.hyperarcs) - 1, -1, -1):
                one = self.hyperarcs[hyperarc, 0]
                other = self.hyperarcs[hyperarc, 1]
                made = self.hyperarcs[hyperarc, 2]
                self.lift(self.beyond(one), self.beyond(made), self.within(other))
                self.lift(self.beyond(other), self.beyond(made), self.within(one))

    def free_bounds(self) -> None:
        """Free the memory of `weigh`."""
        self.inside = np.zeros((0, 0))
        self.outside = np.zeros((0, 0))

    def within(self, state: int) -> Any:
        return cython.address(self.inside[state, 0])

    def beyond(self, state: int) -> Any:
        return cython.address(self.outside[state, 0])

    def lift(self, most: Any, one: Any, other: Any) -> None:
        for rate in range(self.rates):
            most[rate] = max(most[rate], one[rate] + other[rate])

    def bound_with(self, hyperarc: int) -> float:
        """No part that is made with this hyperarc profits more."""
        one = self.within(self.hyperarcs[hyperarc, 0])
        other = self.within(self.hyperarcs[hyperarc, 1])
        outside = self.beyond(self.hyperarcs[hyperarc, 2])
        bound = 1e300
        for rate in range(self.rates):
            bound = min(bound, one[rate] + other[rate] + outside[rate])
        return bound

    def hyperarc_bounds(self) -> Doubles:
        bounds = np.empty(len(self.hyperarcs))
        self.fill(bounds)
        return bounds

    def fill(self, bounds: Doubles) -> None:
        with cython.nogil:
            for hyperarc in range(len(self.hyperarcs)):
                bounds[hyperarc] = self.bound_with(hyperarc)

    def only(self, kept: Any) -> "Hypergraph":
        """With those hyperarcs, in the order of the states that they make."""
        hyperarcs = np.asarray(self.hyperarcs)[kept]
        is_used = np.zeros(self.count, bool)
        is_used[np.ravel(hyperarcs)] = True
        number = np.cumsum(is_used, dtype=np.int32) - 1
        number[self.count - 1] = -1
        hyperarcs = number[hyperarcs[np.argsort(hyperarcs[:, 2], kind="stable")]]
        return Hypergraph(np.asarray(self.held)[is_used[: len(self.held)]], hyperarcs)
