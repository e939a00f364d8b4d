"""The annealer's move: a part takes an ear, the donors shrink, and what fell off finds a new home."""

import cython

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import ints
from biconpart.core.rng import Rng
from biconpart.heuristics.annealing.assignment import Assignment
from biconpart.heuristics.annealing.ears import EarSearch
from biconpart.heuristics.annealing.prices import Prices
from biconpart.heuristics.annealing.repair import DonorRepair

LARGE_PART = 300  # nodes
MOST_WORK = 2_000_000  # arcs that one refill may scan, so that a move at a hub still ends soon
STEAL = 0.9  # the chance to skip the search for an ear of uncovered nodes alone
TOLL = 5  # the most extra steps that an ear search charges for another part's node
REFILL_VISITS = 16  # nodes that a search for an ear to refill may expand
REFILL_MOST = 70  # a larger loss is not refilled


class Move:
    """Changes the assignment and leaves it to the caller to commit or roll back."""

    def __init__(self, state: Assignment, prices: Prices, rng: Rng) -> None:
        self.state = state
        self.prices = prices
        self.rng = rng
        self.ears = EarSearch(state, rng)
        self.repair = DonorRepair(state)
        self.waiting = IndexSet(len(state.owner))
        self.donors = ints(len(state.owner))

    def adjacent_part(self, node: int) -> int:
        """The part of a random neighbour that is in another part, or -1."""
        first, end = self.state.start[node], self.state.start[node + 1]
        self.state.work += end - first
        arc = first + self.rng.below(end - first)
        for _ in range(end - first):
            arc = arc + 1 if arc + 1 < end else first
            part = self.state.owner[self.state.adjacent[arc]]
            if part >= 0 and part != self.state.owner[node]:
                return part
        return -1

    def steal(self, node: int) -> bool:
        """Let a neighbouring part take an ear through `node`. False if there is none."""
        part = self.adjacent_part(node)
        if part < 0:
            return False
        # Heavy-tailed, so that long ears are found at a small average cost.
        visits = cython.cast(cython.int, min(self.prices.parameters.visits / self.rng.unit() ** 0.5, 1e9))
        toll = cython.cast(cython.int, self.rng.unit() * (TOLL + 1))
        heaviest = self.state.limits[part]
        found = False
        if self.state.owner[node] < 0 and self.rng.unit() > STEAL:
            found = self.ears.find(node, part, heaviest, -1, visits)
        if not found and not self.ears.find(node, part, heaviest, toll, visits):
            return False
        self.repair.dropped.size = 0
        self.waiting.size = 0
        self.take_ear(part)
        self.refill()
        return True

    def release(self, node: int) -> None:
        """Uncover `node`, and with it whatever it held in its part."""
        part = self.state.owner[node]
        self.repair.dropped.size = 0
        self.waiting.size = 0
        self.state.assign(node, -1)
        self.repair.begin()
        self.repair.note_loss(node, part)
        self.repair.shrink(part)

    def take_ear(self, part: int) -> None:
        """Give the ear last found to `part` and repair each donor."""
        for position in range(self.ears.length):
            node = self.ears.path[position]
            self.donors[position] = self.state.owner[node]
            self.state.assign(node, part)
        for position in range(self.ears.length):
            node = self.ears.path[position]
            for arc in range(self.state.start[node], self.state.start[node + 1]):
                if self.state.owner[self.state.adjacent[arc]] < 0:
                    self.waiting.add(self.state.adjacent[arc])
            donor = self.donors[position]
            if donor < 0:
                continue
            self.repair.begin()
            for later in range(position, self.ears.length):
                if self.donors[later] == donor:
                    self.donors[later] = -1
                    self.repair.note_loss(self.ears.path[later], donor)
            self.repair.shrink(donor)

    def refill(self) -> None:
        """Offer the dropped nodes, and the uncovered ones beside the ear, to the parts around them."""
        count = self.repair.dropped.size
        chance = self.prices.parameters.refill
        if count > REFILL_MOST or (chance < 1 and self.rng.unit() > chance):
            return
        for position in range(count):
            self.waiting.add(self.repair.dropped.items[position])
        visits = REFILL_VISITS + count
        work_limit = self.state.work + MOST_WORK
        while self.waiting.size and self.state.work < work_limit:
            node = self.waiting.items[self.rng.below(self.waiting.size)]
            self.waiting.put(node, False)
            if self.state.owner[node] < 0:
                self.rejoin(node, visits)

    def rejoin(self, node: int, visits: int) -> None:
        part = self.adjacent_part(node)
        if part < 0 or not self.ears.find(node, part, self.state.limits[part], -1, visits):
            return
        gain = -self.prices.cost_of_adding(part, self.ears.weight)
        for position in range(self.ears.length):
            gain += self.prices.worth(self.ears.path[position])
        if gain < 0:
            return
        # Few picks land on the border of a very large part, so it goes on to grow by an eighth.
        spreading = 0
        if self.state.load[part] < self.state.limits[part] and self.state.count[part] > max(
            LARGE_PART, 8 * self.state.moved.size
        ):
            spreading = 1
        for position in range(self.ears.length):
            joined = self.ears.path[position]
            self.state.assign(joined, part)
            for arc in range(self.state.start[joined], self.state.start[joined + 1]):
                other = self.state.adjacent[arc]
                if self.state.owner[other] < 0 and (spreading or self.state.settled[other] >= 0):
                    self.waiting.add(other)
