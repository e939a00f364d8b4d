"""Finds the cuts that a whole or fractional point of the cut model breaks."""

from itertools import pairwise

import numpy as np

from biconpart.core.problem import Doubles, Problem
from biconpart.core.run import Run
from biconpart.exact.cuts.model import CutModel, Row
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.cuts.separator import Separator

MOST_CUTS = 400  # of each family, for one part and one point
ROOT = 0


class Separation:
    def __init__(self, model: CutModel) -> None:
        self._parts = [
            PartSeparation(graph, first) for graph, first in zip(model.graphs, model.first, strict=False)
        ]

    def cuts(self, point: Doubles, run: Run) -> list[Row]:
        """Empty for a whole point only if all its parts are valid, or if time ran out."""
        rows: list[Row] = []
        for part in self._parts:
            if run.seconds_left:
                values = np.clip(point[part.first : part.first + part.graph.size], 0, 1)
                rows += part.root_cuts(values) + part.pair_cuts(values) + part.cover_cuts(values)
        return rows


class PartSeparation:
    def __init__(self, graph: Problem, first: int) -> None:
        self.graph = graph
        self.first = first
        self._found = RowPool()
        self._separator = Separator(graph, self._found)

    def root_cuts(self, values: Doubles) -> list[Row]:
        self._separator.find(values, min(MOST_CUTS, 2 * self.graph.size), False)
        return self._take_rows()

    def pair_cuts(self, values: Doubles) -> list[Row]:
        self._separator.find(values, min(MOST_CUTS, 2 * self.graph.size), True)
        return self._take_rows()

    def cover_cuts(self, values: Doubles) -> list[Row]:
        """In coarse numbers, nodes can seem to fit that do not. Nor do as many of them and heavier ones."""
        weights = self.graph.weights
        room = self.graph.limits[0] - self.graph.weights[ROOT]
        chosen = np.flatnonzero(values[1:] > 0.999) + 1
        if weights[chosen].sum() <= room:
            return []
        chosen = chosen[np.argsort(-weights[chosen], kind="stable")]
        cover = chosen[: np.searchsorted(np.cumsum(weights[chosen]), room, "right") + 1]
        members = np.union1d(cover, np.flatnonzero(weights[1:] >= weights[cover[0]]) + 1)
        return [Row(tuple((self.first + members).tolist()), (1,) * len(members), len(cover) - 1)]

    def _take_rows(self) -> list[Row]:
        found = self._found
        starts = np.asarray(found.first)[: found.count + 1].tolist()
        variables = (self.first + np.asarray(found.variable)[: starts[-1]]).tolist()
        factors = np.asarray(found.factor)[: starts[-1]].astype(int).tolist()
        found.clear()
        terms = (sorted(zip(variables[a:b], factors[a:b], strict=True)) for a, b in pairwise(starts))
        return [Row(tuple(v for v, _ in row), tuple(factor for _, factor in row), 0) for row in terms]
