"""Exact pricing: a proved bound on the profit of any part of one root."""

import heapq
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.problem import Doubles, Ints, Mask, Problem, ints
from biconpart.exact.cuts.model import shape_rows
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.cuts.separator import Separator
from biconpart.exact.pricing.local_search import LocalSearch
from biconpart.exact.pricing.room_cuts import RoomCuts
from biconpart.exact.pricing.simplex import DualSimplex

WHOLE = 1e-6
CUTS_PER_ROUND = 30
ROOM_CUTS = 4
PIVOTS_PER_SLICE = 500
LEAST_PROGRESS = 0.02  # of the gap that is left, for another round of cuts
PROBES, PROBE_PIVOTS = 3, 40  # untried nodes whose branches are tried before one is chosen, and how far
ACCURACY = 1e-8  # of a bound, for each variable
GUIDED_WALKS, GUIDED_MOVES = 3, 600
KEPT_CUTS = 10  # for each node of the domain, from one pricing to the next


@dataclass
class Pricing:
    """No part that is more than the root profits over `bound`. `parts` are good ones met on the way."""

    bound: float
    is_tight: bool = False  # the search ran to its end
    parts: list[Ints] = field(default_factory=list)


class BranchAndCut:
    """`graph` is a root, as node 0, and its domain. Cuts are kept from one pricing to the next."""

    def __init__(self, graph: Problem, local_search: LocalSearch) -> None:
        self.graph, self.local_search = graph, local_search
        self.rows = RowPool()
        unit = max(1.0, float(graph.weights.mean()))
        self.rows.add(range(graph.size), graph.weights / unit, graph.limits[0] / unit * (1 + 1e-12))
        for row in shape_rows(graph, 0):
            self.rows.add(*row)
        self._model_rows = self.rows.count
        self.separator = Separator(graph, self.rows)
        self.room_cuts = RoomCuts(graph, self.rows)
        # For each node, how far fixing it to 0 and to 1 has lowered the bound for each unit, and how often.
        self.drops, self.tries = np.zeros((2, graph.size)), np.zeros((2, graph.size))

    def price(
        self,
        profit: Doubles,
        allowed: Mask,
        known: float,
        slack: float,
        work: float,
        go_on: Callable[[], bool],
    ) -> Pricing:
        """Search until no part can beat `known`, or the best found, by over `slack`.

        It is cut short after `work` steps of the simplex method, or once not `go_on`.
        """
        used = np.asarray(self.rows.used)[: self.rows.count]
        used[: self._model_rows] = np.iinfo(np.int32).max
        kept = np.zeros(len(used), bool)
        kept[np.argsort(-used, kind="stable")[: self._model_rows + KEPT_CUTS * self.graph.size]] = True
        used[:] = 0
        self.rows.keep_only(kept)
        if not go_on():
            return Pricing(_all_gains(profit, allowed))
        return _Tree(self, profit, known, slack, work, go_on).search(allowed)


def _all_gains(profit: Doubles, allowed: Mask) -> float:
    return float(np.maximum(profit[allowed], 0).sum())


@dataclass(frozen=True, eq=False)
class _Box:
    """The nodes that must be in and those that may, where to start, and the last fixing.

    A fixing is a node, its value, and how far from that the LP had it.
    """

    lower: Mask
    upper: Mask
    vertex: Ints
    fixing: tuple[int, int, float] | None = None

    def split(self, node: int, point: Doubles) -> list["_Box"]:
        only, share = np.arange(len(point)) == node, min(max(point[node], 0.01), 0.99)
        return [
            _Box(self.lower | only, self.upper, self.vertex, (node, 1, 1 - share)),
            _Box(self.lower, self.upper & ~only, self.vertex, (node, 0, share)),
        ]


class _Tree:
    def __init__(
        self,
        model: BranchAndCut,
        profit: Doubles,
        known: float,
        slack: float,
        work: float,
        go_on: Callable[[], bool],
    ) -> None:
        self.model, self.graph, self.profit = model, model.graph, profit
        self.best, self.slack = known, max(slack, 2 * ACCURACY * self.graph.size)
        self.program = program = DualSimplex(model.rows, profit)
        self.go_on = lambda: program.work < work and go_on()
        self.label = ints(self.graph.size)
        self.blocks = BlockSearch(self.graph.start, self.graph.adjacent, self.graph.weights, self.label)
        self.parts: list[Ints] = []
        self.closed = -math.inf  # the highest bound of all that has been set aside
        self.next_node = 0

    def search(self, allowed: Mask) -> Pricing:
        """Highest bound first, so that the bound falls steadily."""
        self.allowed = allowed
        tickets = itertools.count()
        top = _all_gains(self.profit, allowed)
        queue = [(-top, next(tickets), _Box(np.arange(self.graph.size) == 0, allowed, self.program.vertex()))]
        while queue and -queue[0][0] > self.best + self.slack and self.go_on():
            negative, _, box = heapq.heappop(queue)
            bound = self._relax(box)
            self._learn(box, -negative, bound)
            for child in self._children(box, bound):
                heapq.heappush(queue, (-min(bound, -negative), next(tickets), child))
        bound = max(self.closed, self.best, -queue[0][0] if queue else -math.inf)
        return Pricing(bound, bound <= self.best + self.slack, self.parts)

    def _relax(self, box: _Box) -> float:
        """The box's bound, after rounds of cuts while they pay."""
        program, rows, separator = self.program, self.model.rows, self.model.separator
        if self.graph.weights[box.lower].sum() > self.graph.limits[0]:
            return -math.inf
        self._enter(box)
        last = math.inf
        while True:
            bound = self._solve()
            point = np.asarray(program.point)
            gap = bound - self.best - self.slack
            if gap <= 0 or not self.go_on():
                return bound
            is_whole = np.abs(point - np.round(point)).max() < WHOLE
            if last - bound < LEAST_PROGRESS * gap * (1 if box.fixing else 0.1) and not is_whole:
                return bound
            last, before = bound, rows.count
            self.next_node = separator.root_cuts(point, self.next_node, CUTS_PER_ROUND)
            self.model.room_cuts.separate(point, ROOM_CUTS)
            separator.pair_cuts(point, self.next_node, CUTS_PER_ROUND // 3)
            if rows.count == before:
                return bound

    def _solve(self) -> float:
        cutoff = self.best + self.slack - ACCURACY * self.graph.size
        for _ in range(self.graph.size):
            if self.program.solve(cutoff, PIVOTS_PER_SLICE) or not self.go_on():
                break
        return self.program.bound()

    def _enter(self, box: _Box) -> None:
        self.program.start_from(box.vertex, box.lower.astype(np.float64), box.upper.astype(np.float64))

    def _children(self, box: _Box, bound: float) -> list[_Box]:
        point, reduced = np.array(self.program.point), np.asarray(self.program.reduced)
        if bound > self.best + self.slack:
            self._try_part(point > 0.5)
            self._follow(point)
        cutoff = self.best + self.slack
        if bound <= cutoff:
            self.closed = max(self.closed, bound)
            return []
        # Going against a reduced profit takes it off the bound.
        settled = (box.upper & ~box.lower) & (bound - np.abs(reduced) <= cutoff)
        self.closed = max(self.closed, bound - np.abs(reduced[settled]).min(initial=math.inf))
        lower, upper = box.lower | (settled & (reduced > 0)), box.upper & ~(settled & (reduced <= 0))
        if (lower == upper).all():
            self._try_part(lower)
            return []
        box = _Box(lower, upper, self.program.vertex())
        return box.split(self._branching_node(box, point, bound), point)

    def _branching_node(self, box: _Box, point: Doubles, bound: float) -> int:
        """The one whose branches have lowered the bound most so far. Promising new ones are tried first."""
        undecided = box.upper & ~box.lower
        drops, tries = self.model.drops, self.model.tries
        guess = np.abs(self.profit) + 0.5

        def scores() -> Doubles:
            down, up = np.where(tries > 0, drops / np.maximum(tries, 1), guess)
            return np.where(
                undecided, np.maximum(down * point, 1e-9) * np.maximum(up * (1 - point), 1e-9), -1
            )

        untried = undecided & (tries.min(axis=0) == 0) & (point > WHOLE) & (point < 1 - WHOLE)
        for node in np.flatnonzero(untried)[np.argsort(-scores()[untried])[:PROBES]].tolist():
            for branch in box.split(node, point):
                self._enter(branch)
                self.program.solve(self.best, PROBE_PIVOTS)
                self._learn(branch, bound, self.program.bound())
        return int(np.where(tries.min(axis=0) > 0, scores(), np.minimum(scores(), 1e-12)).argmax())

    def _learn(self, box: _Box, before: float, after: float) -> None:
        if box.fixing:
            node, value, distance = box.fixing
            self.model.drops[value, node] += max(before - max(after, self.best), 0) / distance
            self.model.tries[value, node] += 1

    def _follow(self, point: Doubles) -> None:
        """Local search alone misses long, thin parts. Led by the LP, it finds many."""
        search, moves = self.model.local_search, min(GUIDED_MOVES, 10 * len(point))
        for _ in range(GUIDED_WALKS):
            guided = search.improve(
                ints(1), self.profit + 2.5 * (point - 0.2), self.allowed, moves, 0.5, -0.4
            )
            part = search.improve(guided, self.profit, self.allowed, moves // 2, 0.3, 0, kick=False)
            self._try_part(np.isin(np.arange(len(point)), part))

    def _try_part(self, chosen: Mask) -> None:
        """Keep the root's block among `chosen`, if it fits and is nearly the best so far."""
        self.label[:] = ~chosen
        block = self.blocks.heaviest(0)
        profit = float(self.profit[block].sum())
        if (
            len(block) > 1
            and profit > self.best - 1
            and self.graph.weights[block].sum() <= self.graph.limits[0]
        ):
            self.best = max(self.best, profit)
            self.parts.append(block)
