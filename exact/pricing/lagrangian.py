"""Node prices, and the bound that they give. Roots are priced side by side, on all the run's threads."""

import math
from collections.abc import Callable, Container, Iterable
from concurrent.futures import Executor
from functools import cache, partial

import numpy as np

from biconpart.core.hints import Hints
from biconpart.core.knapsack import most_value
from biconpart.core.problem import FREE, Doubles, Ints
from biconpart.core.run import Run
from biconpart.exact.linear import whole_bound
from biconpart.exact.pricing.charges import NO_TRIPLES, Charges
from biconpart.exact.pricing.descent import Descent
from biconpart.exact.pricing.root_pricer import Column, RootPricer, mean_value

Support = list[tuple[Column, float]]  # parts, each with its share

STEPS, WALKS = 10, 2  # in one round of a descent; the walks are for each root
SCOUTS = 6  # for each root in a descent
AVERAGED = 0.5  # the progress from which a descent's prices count towards its result
SOFTNESS = 3.0  # of the maximum, in step lengths
NEAR = 1.5  # parts further below the best profit than this, and ten steps, take no part in a round
FIRST_TURN = 2e6  # arcs of exact pricing
TURN = 0.5  # a later turn is this share of the root's work so far
FIRST_WALKS, WORK_FOR_A_WALK = 30, 4e5  # walks beside exact pricing show early what the descent has missed
MOST_ENTRIES = 2_000_000  # over the domains of all roots that are priced


class Lagrangian:
    """For any prices p ≥ 0, no solution covers more than the roots, plus the sum of p, plus each root's best
    profit: the value of a part less its price. Prices are in typical nodes, `unit`.

    After the nodes' prices come those of the `triples`, which a part pays if it holds two of the three.
    A root whose domain is None, or one too many, is not priced, and counts with all its room.
    """

    def __init__(self, run: Run, domains: Iterable[Ints | None], most_listed: int, threads: Executor) -> None:
        problem = run.problem
        self.run, self.unit, self._threads = run, mean_value(problem), threads
        self.values = np.where(problem.is_root(), 0, problem.values / self.unit)
        self.pricers: list[RootPricer] = []
        self.unpriced = entries = 0
        most_within = cache(partial(most_value, problem.values, problem.weights))
        for index, domain in enumerate(domains):
            entries += 0 if domain is None else len(domain)
            if domain is None or entries > MOST_ENTRIES or not run.seconds_left:
                room = int(problem.limits[index] - problem.weights[problem.roots[index]])
                self.unpriced += room if problem.own_values is None else most_within(room)
            elif (problem.values[domain] > 0).any():
                self.pricers.append(RootPricer(problem, index, domain, most_listed, run.seed))
        self.is_listed = all(pricer.is_listed for pricer in self.pricers)
        self.set_triples(NO_TRIPLES)
        hints = run.hints or Hints(np.maximum(problem.values, 0) / 2, [[]] * len(problem.roots))
        self.set_prices(np.where(problem.is_root(), 0, hints.prices / self.unit))
        for pricer in self.pricers:
            pricer.add(np.flatnonzero(run.owner == pricer.index).astype(np.int32))
            for shape in hints.shapes[pricer.index]:
                pricer.add(shape)

    @property
    def estimate(self) -> float:
        """What the bound would be if the known parts were the best. It is no bound."""
        return self._amount(sum(pricer.best_profit for pricer in self.pricers))

    @property
    def proved(self) -> float:
        """The bound at the going prices, which falls while `prove` works."""
        return self._amount(sum(pricer.bound for pricer in self.pricers))

    @property
    def bound(self) -> int:
        terms = self.unit * len(self.pricers) * (self.prices.sum() + np.maximum(self.values, 0).sum())
        return whole_bound(min(self.proved, self.run.problem.ceiling), terms)

    def set_triples(self, triples: Ints) -> None:
        """The subset-row cuts. Call `set_prices` next."""
        problem = self.run.problem
        self.triples, self._charges = triples, Charges(triples, problem.size, np.zeros(len(triples)))
        pace = np.sqrt(np.maximum(self.values, 0) + 0.3) * ~problem.is_root()
        self._descent = Descent(
            np.pad(self.values, (0, len(triples))), np.append(pace, np.ones(len(triples)))
        )
        for pricer in self.pricers:
            pricer.set_triples(triples)

    @property
    def cuts(self) -> tuple[bytes, int]:
        """It changes whenever the cuts of any part do."""
        return self.triples.tobytes(), sum(pricer.is_exempt for pricer in self.pricers)

    def paid_by(self, column: Column) -> Ints:
        """The prices that it pays: its nodes and its cuts."""
        is_due = (np.isin(self.triples, column.nodes).sum(axis=1) > 1) & (not column.pricer.is_exempt)
        return np.append(column.nodes, len(self.values) + np.flatnonzero(is_due))

    def set_prices(self, prices: Doubles, walks: int = 0, scouts: Container[RootPricer] = ()) -> None:
        """Also lets each root look for better parts, and the `scouts` for longer."""
        self.prices = prices

        def search(pricer: RootPricer) -> None:
            pricer.set_prices(prices)
            pricer.search(walks if self.run.seconds_left else 0)
            if pricer in scouts and self.run.seconds_left:
                pricer.scout(lambda: not self.run.finished)

        self._for_each(search, self.pricers, is_long=walks > 0)

    def descend(self, rounds: int, first_step: float, last_step: float, run: Run) -> None:
        """Steps over the known parts, and searches for new ones.

        Steps shrink faster if `run` is short of time.
        """
        seconds = np.inf if run.limits.must_repeat else run.seconds_left
        mean, count, spacing = self.prices, 0, math.ceil(rounds / SCOUTS)
        for done in range(rounds):
            progress = max(done / rounds, 1 - run.seconds_left / seconds if 0 < seconds < np.inf else 0)
            if run.finished:
                break
            prices = self.step(STEPS, first_step * (last_step / first_step) ** progress)
            self.set_prices(prices, WALKS, self.pricers[done % spacing :: spacing])
            if progress > AVERAGED:
                count += 1
                mean = mean + (self.prices - mean) / count
        if count:
            self.set_prices(mean, WALKS)

    def step(self, steps: int, length: float) -> Doubles:
        """The prices after so many steps over the known parts."""
        prices = self.prices.copy()
        found = [pricer.parts(pricer.best_profit - NEAR - 10 * length) for pricer in self.pricers]
        nodes = np.concatenate([parts[0] for parts in found])
        sizes = np.concatenate([parts[1] for parts in found])
        roots = np.cumsum([0, *(len(parts[1]) for parts in found)], dtype=np.int32)
        first = np.append(0, np.cumsum(sizes)).astype(np.int32)
        payers = np.array(
            [FREE if pricer.is_exempt else pricer.nodes[0] for pricer in self.pricers], np.int32
        )
        self._descent.take(*self._charges.appended(np.repeat(payers, np.diff(roots)), nodes, first), roots)
        self._descent.advance(prices, steps, length, SOFTNESS * length)
        self._stepped_over = nodes, first, roots
        return prices

    def demand(self, length: float) -> Support:
        """The parts that the roots ask for as the prices sway about where they are, each with its share."""
        self.step(10 * STEPS, length)
        (nodes, first, roots), shares = self._stepped_over, np.asarray(self._descent.shares) / (10 * STEPS)
        numbers = np.flatnonzero(shares > 0.005)
        pricers = (self.pricers[place - 1] for place in np.searchsorted(roots, numbers, "right"))
        return [
            (
                Column(pricer, np.append(pricer.nodes[0], nodes[first[number] : first[number + 1]])),
                shares[number],
            )
            for pricer, number in zip(pricers, numbers, strict=True)
        ]

    @property
    def proof_work(self) -> int:
        """Of exact pricing at the going prices."""
        return sum(pricer.work for pricer in self.pricers)

    def prove(self, slack: float, go_on: Callable[[], bool], report: Callable[[], None]) -> None:
        """Price every root exactly, to within `slack` in all, in turns while `go_on`.

        `report` is called often.
        """
        each = slack / self.unit / max(1, sum(not pricer.is_listed for pricer in self.pricers))

        def may_work() -> bool:
            report()
            return not self.run.finished

        def begin(pricer: RootPricer) -> None:
            if self.run.seconds_left:
                pricer.search(min(FIRST_WALKS, pricer.graph.size // 10))
                pricer.begin_proof(each)

        def take_turn(pricer: RootPricer) -> None:
            work = FIRST_TURN + TURN * pricer.work
            pricer.search(int(work / WORK_FOR_A_WALK))
            pricer.prove(work, may_work)

        self._for_each(begin, self.pricers)
        while may_work() and (waiting := [pricer for pricer in self.pricers if pricer.is_open]) and go_on():
            # A root's bound falls by about the same each time that its work doubles, and more if it is loose.
            promise = {
                pricer: (pricer.bound - pricer.best_profit) ** 0.5 / (FIRST_TURN + pricer.work)
                for pricer in waiting
            }
            waiting.sort(key=lambda pricer: -promise[pricer])
            self._for_each(take_turn, waiting[: max(len(waiting) // 2, 4 * self.run.limits.threads)])

    def _amount(self, profits: float) -> float:
        return float(self.run.problem.root_value + self.unpriced + self.unit * (self.prices.sum() + profits))

    def _for_each(
        self, task: Callable[[RootPricer], None], pricers: list[RootPricer], is_long: bool = True
    ) -> None:
        in_turn = self.is_listed or self.run.limits.threads == 1 or not is_long
        list(map(task, pricers) if in_turn else self._threads.map(task, pricers))
