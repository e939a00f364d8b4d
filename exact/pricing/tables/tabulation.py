"""One root's exact pricing by tables, from its contenders to a bound."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from biconpart.core.rng import Rng
from biconpart.exact.pricing.contest import Contest
from biconpart.exact.pricing.stock import Stock
from biconpart.exact.pricing.tables.choices import Choices
from biconpart.exact.pricing.tables.decomposition import Decomposition
from biconpart.exact.pricing.tables.diagram import Diagram
from biconpart.exact.pricing.tables.labels import Labels
from biconpart.exact.pricing.tables.repertoire import Repertoire, deliver
from biconpart.exact.pricing.tables.scale import Scale
from biconpart.exact.pricing.tables.tables import Tables
from biconpart.exact.pricing.terms import Terms

MARGIN = 1.0  # parts this far below the best are kept, for the prices that follow
KEPT_WAYS = 20_000
DEAREST = 100  # the cost of a decomposition, for each arc that may be spent
CURABLE = 30  # annealing lowers that cost by less than this factor
MOST_SWEEPS, SWEEPING = 400, 0.15  # of annealing, and its largest share of the work
SWEEP = 20  # arcs for each link
SLICE = 1_000_000  # arcs between looks at the clock
WORK_FOR_SLACK = 250_000  # the last digits are dear, so labels that take this long earn the slack once more
ROUGHEST, REFINING, FINEST = 0.3, 4, 1e-13  # the tolerance of labels


class Tabulation:
    """Good parts go to the stock. If all goes well, `bound` comes within `slack` of its best."""

    def __init__(self, contest: Contest, terms: Terms, stock: Stock, slack: float) -> None:
        self._contest, self._scale, self._stock = contest, Scale(contest, terms), stock
        self._slack, self._least, self.bound, self.work = slack, -math.inf, math.inf, 0
        self.is_near_enough = self.is_complete = False
        self.repertoire: Repertoire | None = None

    def prove(
        self, rng: Rng, most_work: float, go_on: Callable[[], bool], leads: Sequence[float] = (-MARGIN,)
    ) -> None:
        """For each of the falling `leads` in turn, seek the parts that beat the best by that much.

        Far fewer states could reach a high profit, so that gives a bound where the best is out of reach.
        """
        self._run(rng, most_work, go_on, leads, self._contest.graph.size)

    def explore(self, rng: Rng, most_work: float, go_on: Callable[[], bool], most_held: int) -> None:
        """It sees only parts with so many nodes on each rim, and proves nothing."""
        self._run(rng, most_work, go_on, (-MARGIN,), most_held)
        self.bound, self.is_near_enough = math.inf, False

    def _run(
        self, rng: Rng, most_work: float, go_on: Callable[[], bool], leads: Sequence[float], most_held: int
    ) -> None:
        self._most_work, self._go_on, graph = most_work, go_on, self._contest.graph
        if graph.degrees[0] < 2 or len(graph.links()) < 3:  # the root is on no cycle
            self.bound, self.is_complete = 0, True
            return
        tree = self._decomposition(rng)
        choices = tree and Choices(tree, graph.rule.closed_ears, most_held)
        if not (choices and choices.fits):
            return
        for lead in leads:
            self._least = self._stock.best_profit + lead
            diagram = self._diagram(choices, is_for_later=lead <= 0)
            self.is_complete = diagram is not None
            if not (diagram and self._solve(diagram)) or self.is_near_enough:
                return

    @property
    def _cutoff(self) -> float:
        return max(self._stock.best_profit + self._slack, self._least)

    def _finish(self, kernel: Tables | Labels) -> bool:
        while not (kernel.is_over or kernel.has_failed) and self.work < self._most_work and self._go_on():
            self.work += kernel.advance(SLICE)
        return kernel.is_over and not kernel.has_failed

    def _decomposition(self, rng: Rng) -> Decomposition | None:
        tree, dearest = Decomposition(self._contest.graph, rng), DEAREST * self._most_work
        if tree.is_built and tree.cost() < CURABLE * dearest:
            affordable = SWEEPING * self._most_work / (SWEEP * len(tree.links))
            tree.improve(int(min(MOST_SWEEPS, affordable, tree.cost() ** 0.5 / 4)))
        self.work += tree.work
        return tree if tree.is_built and tree.cost() < dearest else None

    def _diagram(self, choices: Choices, is_for_later: bool) -> Diagram | None:
        """Of all parts that reach the cutoff."""
        least = self._least
        tables = Tables(choices, self._scale, least)
        self.work += tables.work
        if not self._finish(tables):
            return None
        diagram = Diagram(*tables.result())
        del tables
        diagram.weigh(self._scale)
        promises = diagram.promises()
        if is_for_later:
            if len(promises) > KEPT_WAYS:
                least = max(least, np.partition(promises, -KEPT_WAYS)[-KEPT_WAYS] + 1e-9)
            self.repertoire = Repertoire(self._contest, diagram.only(promises >= least))
        return diagram.only(promises >= self._cutoff)

    def _solve(self, diagram: Diagram) -> bool:
        """A rough search finds a good part, which makes the finer ones short. False if it gave up."""
        diagram.weigh(self._scale)
        tolerance = ROUGHEST
        while tolerance > FINEST:
            began = self.work
            labels = Labels(diagram, self._scale, self._cutoff, tolerance)
            if not self._finish(labels):
                return False
            deliver(labels, self._contest, self._stock)
            self.bound, tolerance = min(self.bound, labels.bound), tolerance / REFINING
            leeway = self._slack * (self.work - began) / WORK_FOR_SLACK
            self.is_near_enough = self.bound <= self._stock.best_profit + self._slack + leeway
            if self.bound <= self._cutoff + leeway:
                break
        return True
