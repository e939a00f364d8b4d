"""The parts that were near the best at one exact pricing. It finds in an instant which is best now."""

import numpy as np

from biconpart.exact.pricing.contest import Contest
from biconpart.exact.pricing.stock import Stock
from biconpart.exact.pricing.tables.diagram import Diagram
from biconpart.exact.pricing.tables.labels import Labels
from biconpart.exact.pricing.tables.scale import Scale
from biconpart.exact.pricing.terms import Terms

FINEST, ROUGHEST = 0.01, 0.5  # the tolerance of labels
NEW_PARTS = 4
MOST_WORK = 300_000


class Repertoire:
    """It gives columns, and never a proof."""

    def __init__(self, contest: Contest, diagram: Diagram) -> None:
        self.contest, self.diagram = contest, diagram
        self.tolerance = FINEST

    def consult(self, terms: Terms, stock: Stock) -> None:
        scale = Scale(self.contest, terms)
        self.diagram.weigh(scale)
        labels = Labels(self.diagram, scale, stock.best_profit + 1e-9, self.tolerance)
        work = labels.advance(MOST_WORK)
        if not labels.is_over or 4 * work < MOST_WORK:
            self.tolerance = np.clip(self.tolerance * (0.7 if labels.is_over else 4), FINEST, ROUGHEST)
        deliver(labels, self.contest, stock)
        self.diagram.rest()


def deliver(labels: Labels, contest: Contest, stock: Stock) -> None:
    for part in labels.parts(NEW_PARTS):
        is_held = np.zeros(contest.graph.size + 1, bool)
        is_held[part] = True
        stock.add(np.flatnonzero(is_held[contest.image]).astype(np.int32))
