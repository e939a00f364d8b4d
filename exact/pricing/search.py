"""Branch and price."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from biconpart.core.errors import TooLargeError
from biconpart.core.problem import FREE, Doubles, Ints
from biconpart.core.run import Run
from biconpart.exact.linear import best_packing
from biconpart.exact.pricing.lagrangian import Lagrangian
from biconpart.exact.pricing.master import Column, Master
from biconpart.exact.tree import explore

Decision = tuple[int, int, bool]  # a node, a part, and whether that part alone may hold it, or any other

LARGEST_DOMAIN = 2_500  # nodes; exact pricing keeps a dense square matrix
MOST_ENTRIES = 300_000  # over all domains
MOST_LISTED = 2_000  # parts of one root
LARGEST_FOR_LP = 1_500  # nodes; on more, subgradient steps alone find the prices
FIRST_WORK = 3e8  # for one root's exact pricing, about half a second
FIRST_STEP, LATER_STEP, LAST_STEP = 0.25, 0.03, 0.006  # of the prices, in a descent
GROWTH = 3  # of the work, from one pass to the next


def prove_by_pricing(run: Run, domains: list[Ints], most_listed: int = MOST_LISTED) -> None:
    if max(map(len, domains)) > LARGEST_DOMAIN or sum(map(len, domains)) > MOST_ENTRIES:
        raise TooLargeError(
            f"pricing takes {LARGEST_DOMAIN:,} nodes within reach of a root, and {MOST_ENTRIES:,} in all"
        )
    with ThreadPoolExecutor(run.limits.threads) as threads:
        lagrangian = Lagrangian(run, domains, most_listed, threads)
        if not run.seconds_left:  # some roots may have no pricer
            return
        if lagrangian.pricers:
            explore(run, _Subproblem((), lagrangian.weights / 2), _Search(lagrangian).expand)
        else:
            run.tighten(run.value)


@dataclass(frozen=True, eq=False)
class _Subproblem:
    decisions: tuple[Decision, ...]
    prices: Doubles


class _Search:
    def __init__(self, lagrangian: Lagrangian) -> None:
        self.lagrangian, self.run = lagrangian, lagrangian.run
        self.master = Master(lagrangian)
        self.work = FIRST_WORK
        self.expanded = 0

    def expand(self, subproblem: _Subproblem, bound: int) -> tuple[int, list[_Subproblem]] | None:
        self._impose(subproblem.decisions)
        prices = subproblem.prices
        if not subproblem.decisions and not self.lagrangian.is_listed:
            prices = self._approach(prices)
        prices, bound = self._converge(prices, min(bound, self.run.bound), at_top=not subproblem.decisions)
        self.expanded += 1
        if bound > self.run.value:
            self._round()
        if bound <= self.run.value:
            return bound, []
        choice = self._branching(prices)
        sides = () if choice is None else ((*choice, True), (*choice, False))
        return bound, [_Subproblem((*subproblem.decisions, side), prices) for side in sides]

    def _approach(self, prices: Doubles) -> Doubles:
        """Subgradient steps and ever longer exact passes, for as long as the passes are what is lacking."""
        run, lagrangian = self.run, self.lagrangian
        rounds, step = min(100, run.problem.size), FIRST_STEP
        taken = 0.0
        while run.may_go_on:
            # A pass that is cut short is worth little, so the last one gets all the time that is left.
            is_last = not run.limits.must_repeat and run.seconds_left < 2 * GROWTH * taken
            left = run.seconds_left
            prices = lagrangian.descend(prices, rounds, step, LAST_STEP, run.child(0.25))
            lagrangian.search(prices, rounds // 2)
            estimate = lagrangian.estimate(prices)
            run.count()
            proof = lagrangian.prove(prices, self._slack(estimate), math.inf if is_last else self.work)
            run.tighten(max(run.value, proof.bound))
            taken = left - run.seconds_left if math.isfinite(left) else 0
            if proof.is_tight and run.problem.size <= LARGEST_FOR_LP:
                break
            if not proof.is_tight:
                self.work *= GROWTH
            rounds, step = min(int(1.5 * rounds), 1_000), LATER_STEP
        return prices

    def _converge(self, prices: Doubles, bound: int, at_top: bool) -> tuple[Doubles, int]:
        """Column generation, with an exact pass whenever that could lower the bound."""
        run, lagrangian = self.run, self.lagrangian
        while bound > run.value and run.may_go_on:
            prices = self.master.solve(prices, 1_000, enough=run.value + 0.5)
            estimate = lagrangian.estimate(prices)
            run.count()
            # With fine weights nearly every pass would lower the bound a little, and branching gains more.
            too_little = 0 if at_top or lagrangian.is_listed else (bound - run.value) // 20
            if estimate >= bound - too_little - 1e-6:
                break
            proof = lagrangian.prove(prices, self._slack(estimate), self.work)
            bound = min(bound, proof.bound)
            if at_top:
                run.tighten(max(run.value, bound))
            if not proof.is_tight and self.work < 1e6 * FIRST_WORK:
                self.work *= GROWTH
            elif lagrangian.estimate(prices) <= estimate + 1e-7 * lagrangian.unit:  # no part was missing
                break
        return prices, bound

    def _slack(self, estimate: float) -> float:
        """Bounds are whole numbers, and one below the best value is no better than one that meets it."""
        return 0.9 * (max(math.floor(estimate + 1e-6), self.run.value) + 1 - estimate)

    def _impose(self, decisions: tuple[Decision, ...]) -> None:
        for pricer in self.lagrangian.pricers:
            banned = [node for node, part, alone in decisions if (part == pricer.index) != alone]
            pricer.allowed = ~np.isin(pricer.nodes, banned)

    def _support(self) -> list[tuple[Column, float]]:
        values = self.master.values
        order = np.argsort(-values, kind="stable")[: np.count_nonzero(values > 1e-9)]
        return [(self.master.columns[number], values[number]) for number in order]

    def _round(self) -> None:
        """Take the LP's parts by their share, and now and then the best packing of all that it has seen."""
        run, columns = self.run, self.master.columns
        self._offer([column for column, _ in self._support()])
        if self.expanded & (self.expanded - 1) == 0 and not run.finished:
            gains = [float(self.lagrangian.weights[column.nodes].sum()) for column in columns]
            seconds = run.seconds_left / 4 if run.limits.must_repeat else min(run.seconds_left / 20, 2)
            chosen = best_packing(
                [column.nodes.tolist() for column in columns], gains, run.problem.size, seconds
            )
            self._offer([columns[number] for number in chosen])

    def _offer(self, columns: list[Column]) -> None:
        problem = self.run.problem
        owner = np.full(problem.size, FREE, np.int32)
        for column in columns:
            if (owner[column.nodes] == FREE).all():
                owner[column.nodes] = column.pricer.index
        owner[problem.roots] = np.arange(len(problem.roots))
        self.run.offer(owner)

    def _branching(self, prices: Doubles) -> tuple[int, int] | None:
        """A dear node that one part shares evenly with the others. With no shared node the LP is whole."""
        share = np.zeros((self.run.problem.size, len(self.run.problem.roots)))
        for column, value in self._support():
            if column.pricer.allowed[column.part].all():
                share[column.nodes, column.pricer.index] += value
        evenness = np.minimum(share, share.sum(axis=1, keepdims=True) - share)
        node, part = np.unravel_index((evenness * (0.5 + prices[:, None])).argmax(), share.shape)
        return (int(node), int(part)) if evenness[node, part] > 1e-9 else None
