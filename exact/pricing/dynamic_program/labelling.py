"""A labelling algorithm with dominance: the best hyperpaths whose weight fits the room.

Dominance has a tolerance, which keeps the labels few when weights have many digits. A label then also stands
for those that it has displaced, and carries their profit as its bound.
"""

from typing import Any

import cython
import numpy as np

from biconpart.core.problem import Ints, ints, lengthened
from biconpart.exact.pricing.dynamic_program.cut_states import CutStates
from biconpart.exact.pricing.dynamic_program.hypergraph import Hypergraph
from biconpart.exact.pricing.dynamic_program.weight_relaxation import WeightRelaxation

STEPS_IN_AN_ARC = 2  # steps that take as long as one arc scan
# The columns of `worth`:
PROFIT = 0  # the label's own
BOUND = 1  # the most profit of any label that it stands for
AMOUNT = 2  # likewise, less the weight at the first rate
TOLERATED = 3  # the highest that its bound may become


class Labelling:
    """It seeks the parts that profit at least `least`. `hypergraph` must be weighed on `relaxation`.

    A label makes a state from the two labels in its `source`. It holds just one node of each cut in `odd`.
    Those of state s go from `first[s]` to `first[s + 1]`, lightest first.
    """

    def __init__(
        self,
        hypergraph: Hypergraph,
        relaxation: WeightRelaxation,
        least: float,
        tolerance: float,
        most_labels: int,
    ) -> None:
        self.hypergraph = hypergraph
        self.cuts = CutStates(hypergraph, relaxation)
        self.rates = relaxation.rates
        self.room = relaxation.room
        self.least = least
        self.tolerance = tolerance
        self.most_labels = most_labels
        held = np.asarray(hypergraph.held)
        self.weight = relaxation.weights[held].sum(axis=1)
        profit = relaxation.profit[held].sum(axis=1) - self.cuts.paid
        self.worth = np.column_stack(
            [profit, profit, profit - relaxation.rates[0] * np.asarray(self.weight), profit]
        )
        self.source = np.zeros((len(held), 2), np.int32)
        self.room_worth = relaxation.room_worth
        self.odd = np.array(self.cuts.odd[: len(held)])
        self.first = np.minimum(np.arange(self.hypergraph.count + 1, dtype=np.int32), len(held))
        self.count = len(held)
        self.state = len(held)
        self.hyperarc = 0
        self.label = -1
        self.steps = 0

    @property
    def is_over(self) -> bool:
        return self.hyperarc == len(self.hypergraph.hyperarcs)

    @property
    def has_failed(self) -> bool:
        return self.count >= self.most_labels

    @property
    def bound(self) -> float:
        """Once it is over, no part of the hypergraph profits more."""
        worth = np.asarray(self.worth)[self.complete()]
        bounds = np.minimum(worth[:, AMOUNT] + self.room_worth[0], worth[:, BOUND] + self.room_worth.min())
        return float(bounds.max(initial=self.least))

    def parts(self, most: int) -> list[Any]:
        """The nodes of the best, each with the root at least once."""
        labels = self.complete()
        links = ints(len(self.hypergraph.held))
        found = []
        for label in labels[np.argsort(-np.asarray(self.worth)[labels, PROFIT], kind="stable")[:most]]:
            found.append(np.append(0, np.asarray(self.hypergraph.held)[links[: self.trace(label, links)]]))
        return found

    def complete(self) -> Any:
        has_any = self.state == self.hypergraph.count - 1
        return np.arange(self.first[self.state] if has_any else self.count, self.count)

    def trace(self, label: int, links: Ints) -> int:
        """Put in `links` the states of links that the label is made of, and count them."""
        links[0] = label
        count = 1
        position = 0
        while position < count:
            label = links[position]
            if label < len(self.hypergraph.held):
                position += 1
            else:
                links[position] = self.source[label, 0]
                links[count] = self.source[label, 1]
                count += 1
        return count

    def advance(self, work: int) -> int:
        """Returns the work done."""
        began = self.steps
        pause = self.steps + STEPS_IN_AN_ARC * work
        with cython.nogil:
            while (
                self.hyperarc < len(self.hypergraph.hyperarcs)
                and self.steps < pause
                and self.count < self.most_labels
            ):
                if self.label < 0:
                    self.begin_hyperarc()
                if self.label < self.first[self.hypergraph.hyperarcs[self.hyperarc, 0] + 1]:
                    self.combine(self.label, self.hypergraph.hyperarcs[self.hyperarc, 1])
                    self.label += 1
                else:
                    self.hyperarc += 1
                    self.label = -1
        return (self.steps - began) // STEPS_IN_AN_ARC

    def begin_hyperarc(self) -> None:
        while self.state < self.hypergraph.hyperarcs[self.hyperarc, 2]:
            self.state += 1
            self.first[self.state] = self.count
        tail = self.hypergraph.hyperarcs[self.hyperarc, 0]
        if self.hypergraph.bound_with(self.hyperarc) < self.least:
            self.label = self.first[tail + 1]  # past all its labels
        else:
            self.label = self.first[tail]
        self.steps += 1

    def combine(self, one: int, other_state: int) -> None:
        for other in range(self.first[other_state], self.first[other_state + 1]):
            if self.weight[one] + self.weight[other] > self.room:
                break
            self.steps += 1
            if self.may_reach(one, other, 0):
                charge = self.draft(one, other)
                if not charge or self.may_reach(one, other, charge):
                    self.offer(self.count + 1)

    def may_reach(self, one: int, other: int, charge: float) -> bool:
        outside = cython.address(self.hypergraph.outside[self.state, 0])
        least = self.least + charge
        if self.worth[one, AMOUNT] + self.worth[other, AMOUNT] + outside[0] < least:
            return False
        bound = self.worth[one, BOUND] + self.worth[other, BOUND]
        rate = 1
        weight = self.weight[one] + self.weight[other]
        while rate < len(self.rates) and bound - self.rates[rate] * weight + outside[rate] >= least:
            rate += 1
        return rate == len(self.rates)

    def draft(self, one: int, other: int) -> float:
        """Write the label of the two at `count` + 1. Returns what they pay for cuts together."""
        new = self.count + 1
        charge = 0.0
        while new >= len(self.weight):
            with cython.gil:
                self.grow()
        for word in range(self.cuts.words):
            paid = self.odd[one, word] & self.odd[other, word]
            odd = (self.odd[one, word] ^ self.odd[other, word]) & self.cuts.open[self.state, word]
            if self.state == self.hypergraph.count - 1:
                paid |= odd
                odd = 0
            self.odd[new, word] = odd
            charge += self.cuts.cost(paid, word)
        self.weight[new] = self.weight[one] + self.weight[other]
        for column in range(TOLERATED):
            self.worth[new, column] = self.worth[one, column] + self.worth[other, column] - charge
        self.worth[new, TOLERATED] = self.worth[new, BOUND] + self.tolerance
        self.source[new, 0] = one
        self.source[new, 1] = other
        return charge

    def offer(self, new: int) -> None:
        first = self.first[self.state]
        place = self.beyond(self.weight[new])
        if not self.cuts.words:  # then the heaviest that is no heavier is the best of them
            first = max(place - 1, first)
        for label in range(place - 1, first - 1, -1):
            if self.dominates(label, new):
                return
        place = self.beyond(self.weight[new] - 1)
        end = self.count
        self.count = place
        for label in range(place, end):
            if not self.dominates(new, label):
                self.move(label, self.count)
                self.count += 1
        for label in range(self.count, place, -1):
            self.move(label - 1, label)
        self.move(new, place)
        self.steps += self.count - place
        self.count += 1

    def beyond(self, weight: int) -> int:
        """The state's first label that is heavier."""
        low = self.first[self.state]
        high = self.count
        while low < high:
            middle = (low + high) // 2
            if self.weight[middle] <= weight:
                low = middle + 1
            else:
                high = middle
        self.steps += 2
        return low

    def dominates(self, label: int, other: int) -> bool:
        """Whether it can stand for another that is no lighter. If so, it now does."""
        spare = self.worth[label, TOLERATED] - self.worth[other, BOUND]
        risk = 0.0
        self.steps += 1
        for word in range(self.cuts.words):
            if risk <= spare:  # it may yet pay for cuts that the other does not
                risk += self.cuts.cost(self.odd[label, word] & ~self.odd[other, word], word)
        if risk > spare:
            return False
        for column in range(BOUND, TOLERATED):
            self.worth[label, column] = max(self.worth[label, column], self.worth[other, column] + risk)
        return True

    def move(self, label: int, place: int) -> None:
        self.weight[place] = self.weight[label]
        for column in range(4):
            self.worth[place, column] = self.worth[label, column]
        self.source[place, 0] = self.source[label, 0]
        self.source[place, 1] = self.source[label, 1]
        for word in range(self.cuts.words):
            self.odd[place, word] = self.odd[label, word]

    def grow(self) -> None:
        self.weight = lengthened(self.weight)
        self.worth = lengthened(self.worth)
        self.odd = lengthened(self.odd)
        self.source = lengthened(self.source)
