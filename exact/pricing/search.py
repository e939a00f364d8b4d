"""Branch, cut and price."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from biconpart.core.problem import FREE, Doubles, Ints
from biconpart.core.run import Run
from biconpart.exact.linear import best_packing
from biconpart.exact.pricing.cutting import add_cuts, is_affordable
from biconpart.exact.pricing.lagrangian import Lagrangian, Support
from biconpart.exact.pricing.passes import Passes
from biconpart.exact.pricing.root_pricer import Column
from biconpart.exact.tree import explore

Decision = tuple[int, int, bool]  # a node, a part, and whether that part alone may hold it, or any other

MOST_LISTED = 2_000  # parts of one root
LARGEST_FOR_LP = 1_500  # nodes; on more, descents alone find the prices
CANDIDATES = 6  # for branching
CLOSE = 0.2  # typical nodes
LEAST_GAIN = 0.03  # of the gap, for another round of cuts
MOST_PACKED = 1_500  # columns


def prove_by_pricing(
    run: Run,
    domains: Iterable[Ints | None],
    most_listed: int = MOST_LISTED,
    improve: Callable[[], None] | None = None,
) -> None:
    """A root whose domain is None is not priced.

    `improve` is called now and then, to look for better solutions.
    """
    with ThreadPoolExecutor(run.limits.threads) as threads:
        lagrangian = Lagrangian(run, domains, most_listed, threads)
        if lagrangian.pricers:
            explore(run, _Subproblem((), lagrangian.prices), _Search(lagrangian, improve).expand)
        else:
            run.tighten(run.problem.root_value + lagrangian.unpriced)


@dataclass(frozen=True, eq=False)
class _Subproblem:
    decisions: tuple[Decision, ...]
    prices: Doubles


class _Search:
    def __init__(self, lagrangian: Lagrangian, improve: Callable[[], None] | None) -> None:
        self.improve = improve
        self.lagrangian, self.run, self.passes = lagrangian, lagrangian.run, Passes(lagrangian)
        self.has_lp = lagrangian.is_listed or self.run.problem.size <= LARGEST_FOR_LP
        self.expanded = 0
        self.seen: dict[bytes, Column] = {}  # the parts of recent LP solutions

    def expand(self, subproblem: _Subproblem, bound: int) -> tuple[int, list[_Subproblem]]:
        lagrangian, passes = self.lagrangian, self.passes
        self._impose(subproblem.decisions, subproblem.prices)
        passes.begin(bound, at_top=not subproblem.decisions)
        support = self._relax(passes.approach)
        if passes.at_top:
            support = self._cut(support)
        self.expanded += 1
        if passes.is_open:
            self._round(support)
        if self.has_lp and passes.is_open and not self._rivalries(support, 1e-9):  # no branch can help
            passes.converge(to_the_end=True)
            support = passes.master.support()
            self._take(support)
        if not passes.is_open or lagrangian.unpriced:  # no branch can lower the room of an unpriced root
            return passes.bound, []
        prices = lagrangian.prices
        choice = self._branching(subproblem.decisions, self._rivalries(support, 1e-9))
        sides = () if choice is None else ((*choice, True), (*choice, False))
        return passes.bound, [_Subproblem((*subproblem.decisions, side), prices) for side in sides]

    def _relax(self, descend: Callable[[], None]) -> Support:
        """Lower the bound to about the value of the LP, and return a solution of that."""
        lagrangian, passes = self.lagrangian, self.passes
        support: Support = []
        if not lagrangian.is_listed:
            descend()
            support = lagrangian.demand(passes.step)
        # Descents come near the LP's value. The LP itself is needed only where the last fraction decides.
        is_close = lagrangian.estimate < self.run.value + 1 + CLOSE * lagrangian.unit
        if self.has_lp and (is_close or not self._rivalries(support, 0.1)):
            passes.converge()
            support = passes.master.support()
        return support

    def _cut(self, support: Support) -> Support:
        """Rounds of subset-row cuts, which all branches keep. More rounds in the branches gain nothing."""
        lagrangian, passes = self.lagrangian, self.passes
        before = lagrangian.estimate
        while passes.is_open and is_affordable(lagrangian) and add_cuts(lagrangian, support):
            support = self._relax(passes.adapt)
            if before - lagrangian.estimate <= LEAST_GAIN * max(before - self.run.value, 0):
                break
            before = lagrangian.estimate
        return support

    def _impose(self, decisions: tuple[Decision, ...], prices: Doubles) -> None:
        for pricer in self.lagrangian.pricers:
            pricer.banned[:] = False
            pricer.banned[[node for node, part, alone in decisions if (part == pricer.index) != alone]] = True
        self.lagrangian.set_prices(prices)

    def _round(self, support: Support) -> None:
        """Take the LP's parts by their share, and now and then the best packing of its recent ones."""
        run = self.run
        self._take(support)
        self.seen |= {np.sort(column.nodes).tobytes(): column for column, _ in support}
        self.seen = dict(list(self.seen.items())[-MOST_PACKED:])
        if self.expanded & (self.expanded - 1) == 0 and not run.finished:
            columns = list(self.seen.values())
            gains = [float(self.lagrangian.values[column.nodes].sum()) for column in columns]
            seconds = run.seconds_left / 4 if run.limits.must_repeat else min(run.seconds_left / 20, 2)
            chosen = best_packing(
                [column.nodes.tolist() for column in columns], gains, run.problem.size, seconds
            )
            self._offer([columns[number] for number in chosen])
            if self.improve and self.expanded.bit_length() % 3 == 1:
                self.improve()

    def _take(self, support: Support) -> None:
        self._offer([column for column, _ in sorted(support, key=lambda pair: -pair[1])])

    def _offer(self, columns: list[Column]) -> None:
        problem = self.run.problem
        owner = np.full(problem.size, FREE, np.int32)
        for column in columns:
            if (owner[column.nodes] == FREE).all():
                owner[column.nodes] = column.pricer.index
        owner[problem.roots] = np.arange(len(problem.roots))
        self.run.offer(owner)

    def _rivalries(self, support: Support, least: float) -> list[tuple[int, int]]:
        """For each part, a dear node that it shares evenly with the others.

        With no shared node the LP is whole.
        """
        support = [(column, value) for column, value in support if column.is_allowed]
        if not support:
            return []
        sizes = [len(column.nodes) for column, _ in support]
        parts = np.repeat([column.pricer.index for column, _ in support], sizes)
        places = np.concatenate([column.nodes for column, _ in support]), parts
        share = sparse.coo_array((np.repeat([value for _, value in support], sizes), places)).tocsr().tocoo()
        evenness = np.minimum(share.data, np.bincount(share.row, share.data)[share.row] - share.data)
        order = np.argsort(-evenness * (0.5 + self.lagrangian.prices[share.row]), kind="stable")
        best: dict[int, int] = {}
        for entry in order[evenness[order] > least].tolist():
            if share.row[entry] not in best.values():
                best.setdefault(int(share.col[entry]), int(share.row[entry]))
        return [(node, part) for part, node in best.items()]

    def _branching(
        self, decisions: tuple[Decision, ...], rivalries: list[tuple[int, int]]
    ) -> tuple[int, int] | None:
        """The rivalry whose two branches lower the estimate most, over the known parts."""
        lagrangian, prices = self.lagrangian, self.lagrangian.prices
        if lagrangian.is_listed or len(rivalries) < 2:
            return next(iter(rivalries), None)

        def estimate(*more: Decision) -> float:
            self._impose((*decisions, *more), prices)
            for length in (0.05, 0.015):
                lagrangian.set_prices(lagrangian.step(30, length))
            return lagrangian.estimate

        top = estimate() + 0.05 * lagrangian.unit

        def score(rivalry: tuple[int, int]) -> float:
            one, other = (max(top - estimate((*rivalry, alone)), 1e-3) for alone in (True, False))
            return one * other

        return max(rivalries[:CANDIDATES], key=score)
