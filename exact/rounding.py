"""Randomised rounding grows each part's shares of the nodes, whole or fractional, into a solution."""

import cython
import numpy as np
from numpy.typing import NDArray

from biconpart.core.problem import FREE, Doubles, Ints, Problem, ints
from biconpart.core.rng import Rng
from biconpart.core.run import Run
from biconpart.core.shaping.cycles import FirstCycleSearch
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.filler import Filler
from biconpart.core.shaping.market import Market

RIVALRY = 3.0  # the most that a part pays for weight that the point gives to parts that are yet to grow
PASSAGE = 4.0  # a node counts as so much heavier, since even a weightless one is a way
MOST_RIVALS = 4  # parts that are rounded again together with one
DRAWS = 8  # to find a rival


class Rounding:
    """Parts grow in turn by ears, each from what the point gives it, and around what it gives to the rest.

    Some part is nearly always shut in by those before it. So small groups of rivals are then rounded again,
    and what is no worse is kept. `owner` is the solution so far.

    Part p has the variables from `first[p]` to `first[p + 1]`. Each is its share of a `node`, the root first.
    """

    def __init__(self, problem: Problem, first: list[int], node: NDArray[np.integer], seed: int) -> None:
        self.first = np.array(first, np.int32)
        self.node = node.astype(np.int32)
        self.free = FREE
        self.rng = Rng(seed)
        self.market = Market(problem, problem.typical_weight, problem.rate)
        np.asarray(self.market.closed)[:] = True  # but for the domain of the part that is growing
        self.draft = Draft(problem, self.market, self.rng)
        self.cycles = FirstCycleSearch(self.draft)
        self.filler = Filler(self.draft)
        self.owner = ints(problem.size)
        self.owner_before = ints(problem.size)
        self.claims = np.zeros(problem.size)
        self.group = ints(len(problem.roots))
        self.group_size = 0

    def offer_to(self, run: Run, point: Doubles, effort: int) -> None:
        """Round afresh, and then from the best solution, in about `effort` arc scans for each variable."""
        work = effort * len(point) // 2
        if not run.finished:
            run.offer(self.improve(run.problem.roots_alone(), point, work))
        if not run.finished:
            run.offer(self.improve(run.owner, point, work))

    def improve(self, start: Ints, point: Doubles, work: int) -> Ints:
        """A solution that is no worse than `start`, after about `work` arc scans."""
        np.asarray(self.owner)[:] = start
        self.point = point
        self.draft.work = 0
        with cython.nogil:
            self.group_size = len(self.group)
            for part in range(self.group_size):
                self.group[part] = part
            self.round_group()
            while self.draft.work < work:
                self.draw_group()
                self.round_group()
        return np.array(self.owner)

    def draw_group(self) -> None:
        self.group[0] = self.rng.below(len(self.group))
        self.group_size = 1
        for _ in range(1 + self.rng.below(MOST_RIVALS)):
            self.add_rival(self.group[self.rng.below(self.group_size)])

    def add_rival(self, part: int) -> None:
        """A part that holds some of this one's domain, if one turns up."""
        for _ in range(DRAWS):
            variable = self.first[part] + self.rng.below(self.first[part + 1] - self.first[part])
            rival = self.owner[self.node[variable]]
            if rival != self.free and not self.is_in_group(rival):
                self.group[self.group_size] = rival
                self.group_size += 1
                return

    def is_in_group(self, part: int) -> bool:
        position = 0
        while position < self.group_size and self.group[position] != part:
            position += 1
        return position < self.group_size

    def round_group(self) -> None:
        gain = 0
        for position in range(self.group_size):
            self.copy_domain(self.group[position], self.owner, self.owner_before)
            other = self.rng.below(position + 1)
            self.group[position], self.group[other] = self.group[other], self.group[position]
        for position in range(self.group_size):
            gain -= self.take_up(self.group[position])
            self.claim(self.group[position], 1)
        for position in range(self.group_size):
            self.claim(self.group[position], -1)
            self.follow_point(self.group[position])
        for position in range(self.group_size):  # with what is left over
            self.take_up(self.group[position])
            gain += self.grow(self.group[position], -1, 0)
        if gain < 0:
            for position in range(self.group_size):
                self.copy_domain(self.group[position], self.owner_before, self.owner)

    def copy_domain(self, part: int, source: Ints, target: Ints) -> None:
        for variable in range(self.first[part] + 1, self.first[part + 1]):
            target[self.node[variable]] = source[self.node[variable]]

    def take_up(self, part: int) -> int:
        """Move the part from the solution to the draft. Returns its value."""
        self.draft.begin(part)
        for variable in range(self.first[part] + 1, self.first[part + 1]):
            if self.owner[self.node[variable]] == part:
                self.owner[self.node[variable]] = self.free
                self.draft.add(self.node[variable])
        return self.draft.value

    def claim(self, part: int, sign: int) -> None:
        for variable in range(self.first[part] + 1, self.first[part + 1]):
            self.claims[self.node[variable]] += sign * self.point[variable]

    def follow_point(self, part: int) -> None:
        """Draw each free node with its share for a chance, and grow the block of those that fit."""
        self.draft.begin(part)
        trust = 2 * self.rng.unit()
        target, total = -1, 0.0
        for variable in range(self.first[part] + 1, self.first[part + 1]):
            node = self.node[variable]
            share = self.point[variable]
            if share > 0 and self.owner[node] == self.free:
                if self.rng.unit() < trust * share and self.draft.weights[node] <= self.draft.room:
                    self.draft.add(node)
                total += share
                if self.rng.unit() * total < share:  # where there is no block, a first cycle goes this way
                    target = node
        self.draft.cut_back()
        self.grow(part, target, RIVALRY * self.rng.unit())

    def grow(self, part: int, target: int, rivalry: float) -> int:
        """Fill the draft and put it in the solution. Returns its value."""
        for variable in range(self.first[part] + 1, self.first[part + 1]):
            node = self.node[variable]
            self.market.closed[node] = self.owner[node] != self.free
            self.market.cost[node] = rivalry * self.claims[node] * (self.market.weights[node] + PASSAGE)
        if self.draft.count == 1:
            self.cycles.begin_part(target)
        self.filler.fill(1)
        self.draft.keep_if_passing()
        if self.draft.value < 0:
            self.draft.truncate(1)
        for position in range(1, self.draft.count):
            self.owner[self.draft.members[position]] = part
        for variable in range(self.first[part] + 1, self.first[part + 1]):
            self.market.closed[self.node[variable]] = True
        self.draft.work += 1 + self.first[part + 1] - self.first[part]
        return self.draft.value
