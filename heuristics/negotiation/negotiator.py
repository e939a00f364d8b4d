"""Each part in turn seeks its best profit at the going prices, whatever the others hold."""

import cython
import numpy as np

from biconpart.core.parts.walk import PartWalk
from biconpart.core.problem import Ints, Problem, ints
from biconpart.core.rng import Rng
from biconpart.heuristics.negotiation.market import Market
from biconpart.heuristics.negotiation.shelf import Shelf

# Amounts are in typical nodes. Pairs are for the start and the end of the schedule.
HOT, COLD = 0.45, 0.05
FIRST_STEP, LAST_STEP = 0.035, 0.013  # of the prices
LOOSE, FIRM = 0.015, 1.4  # what overlap costs; it rises with the sixth power of the progress
RATE_STEP, LEAST_RATE, MOST_RATE = 0.02, 0.2, 3.0  # the price of a part's excess
UNDER = 0.35  # the share of that price that spare room earns
CROWDING = 0.02  # times the square of the excess
BARRIER_STEP = 0.05  # what each turn over the limit adds to the cost of any excess at all
TURN, TRIAL = 0.35, 5.0  # moves in a turn and in a trial, for each member
FOCUS = 0.4  # the share of a turn's moves that are at shared nodes
RECALLS = 0.4  # the share of turns that first look through the part's earlier shapes
TRIALS = 0.015  # the share with a trial; a part with much room gets up to five times as many
MEMORY = 30  # shapes kept for each part
MOST_REMEMBERED = 5_000_000  # nodes, over all shapes


class Negotiator:
    """Part p is in slot p × `depth` of the shelf, and its earlier shapes in the slots after it."""

    def __init__(self, problem: Problem, full_cover: bool, seed: object) -> None:
        self.roots, self.limits = problem.roots, problem.limits
        degrees = problem.degrees[problem.roots]
        self.growing = np.flatnonzero(degrees >= min(2, degrees.max())).astype(np.int32)
        self.rng, self.market = Rng(seed), Market(problem, full_cover)
        self.walk = PartWalk(problem, self.market.value, self.rng)
        self.part = self.walk.part
        self.depth = 1 + max(1, min(MEMORY, MOST_REMEMBERED // problem.size))
        self.shelf = Shelf(len(problem.roots) * self.depth, problem.size)
        self.rate = np.full(len(problem.roots), LEAST_RATE)
        self.barrier = np.zeros(len(problem.roots))
        self.shared = ints(problem.size)
        self.walk.crowding = CROWDING
        self.moves = self.turns = self.last_move = 0

    @property
    def work(self) -> int:
        return self.part.work

    def advance(self, progress: float, moves: int, work: int) -> None:
        """Go on at `progress` (0 to 1) of the schedule until `moves` or `work` is reached."""
        self.walk.temperature = HOT * (COLD / HOT) ** progress
        self.market.firmness = LOOSE + (FIRM - LOOSE) * progress**6
        step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** progress
        self.last_move = moves
        while self.moves < moves and self.part.work < work:
            if self.shelf.is_full():
                self.shelf.enlarge()
            with cython.nogil:
                while self.moves < moves and self.part.work < work and not self.shelf.is_full():
                    if self.turns % len(self.growing) == 0:
                        self.market.adjust(step)
                        self.part.work += len(self.shared)
                    self.turn(self.growing[self.turns % len(self.growing)])
                    self.turns += 1

    def turn(self, index: int) -> None:
        slot, root = index * self.depth, self.roots[index]
        self.use(slot, -1)
        self.walk.limit, self.walk.under_rate = self.limits[index], UNDER * self.rate[index]
        self.walk.over_rate = self.rate[index] + 1.5 * (self.market.firmness - LOOSE)
        self.walk.barrier = self.barrier[index] + 0.5 * self.market.firmness
        room = 1 - (self.shelf.load[slot] + self.part.weights[root]) / (self.walk.limit + 1.0)
        if self.rng.unit() < TRIALS * (1 + 4 * max(room, 0)):
            self.trial(slot, root)

        worst = self.recall(slot, root) if self.rng.unit() < RECALLS else -1
        self.shelf.take(slot, root, self.part)
        if worst >= 0 and self.part.count > 1:
            self.shelf.store(worst, self.part)
        self.improve()
        self.shelf.store(slot, self.part)
        self.use(slot, 1)
        excess = max(-1, min((self.part.load - self.walk.limit) * self.walk.scale, 3))
        # A tiny excess is as invalid as a large one, and mending it may cost the whole part.
        self.barrier[index] = (
            self.barrier[index] + BARRIER_STEP if excess > 0 else 0.9 * self.barrier[index] + 1e-30
        )
        self.rate[index] = max(LEAST_RATE, min(self.rate[index] + RATE_STEP * excess, MOST_RATE))

    def use(self, slot: int, change: int) -> None:
        for entry in range(self.shelf.first[slot], self.shelf.first[slot] + self.shelf.count[slot]):
            self.market.use(self.shelf.nodes[entry], change)

    def improve(self) -> None:
        count = 0
        for position in range(self.part.count):
            self.shared[count] = self.part.members.items[position]
            count += 1 if self.market.users[self.shared[count]] else 0
        for _ in range(cython.cast(cython.int, TURN * (self.part.count + 5))):
            member = self.walk.any_member()
            if count and self.rng.unit() < FOCUS:
                node = self.shared[self.rng.below(count)]
                node = self.walk.neighbour(node) if self.rng.below(2) else node
                member = node if self.part.inside[node] else member
            self.step(member)

    def step(self, member: int) -> None:
        if self.moves < self.last_move:
            self.moves += 1
            self.walk.step(member)

    def trial(self, slot: int, root: int) -> None:
        """Kick the part, an earlier shape or the bare root. The outcome is kept, or replaces the part."""
        spare = slot + 1 + self.rng.below(self.depth - 1)
        self.shelf.take(slot if self.rng.unit() < 0.75 else spare, root, self.part)
        if self.rng.unit() < 0.1:
            self.part.begin(root)
        self.walk.kick(cython.cast(cython.int, 3 * (self.part.count + self.walk.limit * self.walk.scale)) + 1)
        done = 0
        while done < TRIAL * (self.part.count + 5):
            done += 1
            if done > 0.7 * TRIAL * (self.part.count + 5):
                self.walk.release()
            self.step(self.walk.any_member())
        self.walk.release()
        self.shelf.store(spare, self.part)
        if self.score(spare, root) > self.score(slot, root):
            self.shelf.swap(slot, spare)

    def recall(self, slot: int, root: int) -> int:
        """Go back to an earlier shape, or the bare root, if that is better. Else name a shape to forget."""
        best, worst = slot, slot + 1
        best_score, worst_score = self.score(slot, root), 1e300
        for other in range(slot + 1, slot + self.depth):
            score = self.score(other, root)
            if score > best_score:
                best, best_score = other, score
            if self.shelf.count[other] == 0:
                score = -1e300
            if score < worst_score:
                worst, worst_score = other, score
        if -self.walk.penalty(self.part.weights[root]) > best_score:
            best = worst
            self.shelf.count[worst] = self.shelf.load[worst] = 0
        self.shelf.swap(slot, best)
        if best != slot:
            return -1
        return worst if self.rng.below(2) else slot + 1 + self.rng.below(self.depth - 1)

    def score(self, slot: int, root: int) -> float:
        return self.shelf.profit(slot, self.part) - self.walk.penalty(
            self.shelf.load[slot] + self.part.weights[root]
        )

    def labels(self) -> Ints:
        """Each node's part. A node that is still shared goes to one of them, which may break the others."""
        labels = ints(len(self.shared), -1)
        for index in range(len(self.roots)):
            first = self.shelf.first[index * self.depth]
            labels[np.asarray(self.shelf.nodes)[first : first + self.shelf.count[index * self.depth]]] = index
            labels[self.roots[index]] = index
        return labels
