"""Finds the cuts that a whole or fractional point of the cut model breaks."""

from itertools import pairwise

import numpy as np

from biconpart.core.problem import Doubles, Problem
from biconpart.core.run import Run
from biconpart.exact.cuts.capacity_cuts import CapacityCuts
from biconpart.exact.cuts.model import CutModel, Row
from biconpart.exact.cuts.pool import RowPool
from biconpart.exact.cuts.propagation import ResourcePropagation
from biconpart.exact.cuts.separator import Separator

MOST_CUTS = 400  # of each family, for one part and one point
FINEST_ROOM = 1000  # the most units that a capacity cut divides the room into
NEARLY_WHOLE = 1e-5  # summed over the most variables that a row can have, it stays below 1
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
                rows += part.root_cuts(values) + part.pair_cuts(values)
                rows += part.capacity_cuts(values) + part.cover_cuts(values)
        return rows


class PartSeparation:
    def __init__(self, graph: Problem, first: int) -> None:
        self.graph = graph
        self.first = first
        self._found = RowPool()
        self._separator = Separator(graph, self._found)
        self._room = int(graph.limits[0] - graph.weights[ROOT])
        held = (np.arange(graph.size) == ROOT).astype(np.uint8)
        allowed = np.ones(graph.size, np.uint8)
        weight = ResourcePropagation(graph, graph.weights)
        weight.propagate(held, allowed, graph.limits[0])
        self._capacity_cuts = CapacityCuts(graph, weight, allowed, self._found, has_load=False)
        self._capacity_cuts.enter()

    def root_cuts(self, values: Doubles) -> list[Row]:
        self._separator.find(values, min(MOST_CUTS, 2 * self.graph.size), False)
        return self._take_rows()

    def pair_cuts(self, values: Doubles) -> list[Row]:
        self._separator.find(values, min(MOST_CUTS, 2 * self.graph.size), True)
        return self._take_rows()

    def capacity_cuts(self, values: Doubles) -> list[Row]:
        """They come in shares of the room, and are whole in half units of weight."""
        self._capacity_cuts.find(values)
        return self._take_rows(min(2 * self._room, FINEST_ROOM))

    def cover_cuts(self, values: Doubles) -> list[Row]:
        """In coarse numbers, nodes can seem to fit that do not. Nor do as many of them and heavier ones."""
        weights = self.graph.weights
        chosen = np.flatnonzero(values[1:] > 0.999) + 1
        if weights[chosen].sum() <= self._room:
            return []
        chosen = chosen[np.argsort(-weights[chosen], kind="stable")]
        cover = chosen[: np.searchsorted(np.cumsum(weights[chosen]), self._room, "right") + 1]
        members = np.union1d(cover, np.flatnonzero(weights[1:] >= weights[cover[0]]) + 1)
        return [Row(tuple((self.first + members).tolist()), (1,) * len(members), len(cover) - 1)]

    def _take_rows(self, scale: int = 1) -> list[Row]:
        """Rounding the factors down keeps each 0/1 point that meets a row (Chvátal and Gomory)."""
        found = self._found
        starts = np.asarray(found.first)[: found.count + 1].tolist()
        variables = (self.first + np.asarray(found.variable)[: starts[-1]]).tolist()
        scaled = scale * np.asarray(found.factor)[: starts[-1]]
        factors = np.floor(scaled + NEARLY_WHOLE).astype(int).tolist()
        found.clear()
        terms = (sorted(zip(variables[a:b], factors[a:b], strict=True)) for a, b in pairwise(starts))
        return [Row(tuple(v for v, _ in row), tuple(factor for _, factor in row), 0) for row in terms]
