"""Finds the cuts that a whole or fractional point breaks."""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from biconpart.core.problem import Doubles, Ints, Mask, Problem
from biconpart.core.run import Run
from biconpart.exact.cuts.model import CutModel, Row
from biconpart.exact.cuts.vertex_cut import VertexCut

LEAST_VIOLATION = 0.05
NODE_COST = 1e-6  # added to each capacity, so that the lightest separator has no needless node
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
            values = np.clip(point[part.first : part.first + part.graph.size], 0, 1)
            for node in np.flatnonzero(values[1:] > LEAST_VIOLATION).tolist():
                if not run.seconds_left:
                    return rows
                rows += part.root_cuts(values, node + 1) + part.pair_cuts(values, node + 1)
            rows += part.cover_cuts(values)
        return rows


class PartSeparation:
    def __init__(self, graph: Problem, first: int) -> None:
        self.graph, self.first = graph, first
        self._flow = VertexCut(graph)
        self._distances: dict[int, Doubles] = {}

    def root_cuts(self, values: Doubles, node: int) -> list[Row]:
        """A separator between `node` and the root needs two chosen nodes, or one beside a direct edge.

        Only nodes that fit on a cycle with both count. Leaving out any one node of it, one is still needed.
        """
        paths = 1 if self._beside_root[node] else 2
        near = self._fit_on_a_cycle_with(node)
        capacity = np.where(near, np.minimum(values, values[node]) + NODE_COST, 0)
        rows = []
        for separator in self._separators(node, ROOT, capacity, paths * values[node]):
            separator = separator[near[separator]]
            rows.append(self._row(separator, {node: paths}))
            if paths == 2 and len(separator) and values[separator].max() > values[node] - LEAST_VIOLATION:
                rows.append(self._row(np.delete(separator, values[separator].argmax()), {node: 1}))
        return rows

    def pair_cuts(self, values: Doubles, node: int) -> list[Row]:
        """Two chosen nodes are joined without the root, so a separator between them has a chosen node."""
        partner = int(np.where(self._beside_root, values, -1).argmax())
        needed = values[node] + values[partner] - values[ROOT]
        start = self.graph.start
        if (
            partner == node
            or needed < LEAST_VIOLATION
            or partner in self.graph.adjacent[start[node] : start[node + 1]]
        ):
            return []
        capacity = values + NODE_COST
        capacity[ROOT] = 0
        separators = self._separators(node, partner, capacity, needed)
        return [
            self._row(separator[separator != ROOT], {node: 1, partner: 1, ROOT: -1})
            for separator in separators
        ]

    def cover_cuts(self, values: Doubles) -> list[Row]:
        """In coarse numbers, nodes can seem to fit that do not. Nor do as many of them and heavier ones."""
        weights, room = self.graph.weights, self.graph.limits[0] - self.graph.weights[ROOT]
        chosen = np.flatnonzero(values[1:] > 0.999) + 1
        if weights[chosen].sum() <= room:
            return []
        chosen = chosen[np.argsort(-weights[chosen], kind="stable")]
        cover = chosen[: np.searchsorted(np.cumsum(weights[chosen]), room, "right") + 1]
        members = np.union1d(cover, np.flatnonzero(weights[1:] >= weights[cover[0]]) + 1)
        return [Row(tuple((self.first + members).tolist()), (1,) * len(members), len(cover) - 1)]

    def _separators(self, one: int, other: int, capacity: Doubles, needed: float) -> list[Ints]:
        """The lightest separator nearest to each end, if it is too light."""
        found = self._flow.below(one, other, capacity, needed - LEAST_VIOLATION)
        if found is None:
            return []
        opposite = self._flow.below(other, one, capacity, needed)
        return [found] if opposite is None else [found, opposite]

    def _row(self, separator: Ints, needs: dict[int, int]) -> Row:
        shifted = {self.first + node: factor for node, factor in needs.items()}
        return Row.support((self.first + separator).tolist(), shifted)

    @cached_property
    def _beside_root(self) -> Mask:
        return np.isin(np.arange(self.graph.size), self.graph.adjacent[: self.graph.start[1]])

    def _fit_on_a_cycle_with(self, node: int) -> Mask:
        from_root, from_node = self._distance(ROOT), self._distance(node)
        return from_root + from_node + from_root[node] <= self.graph.limits[0] * (1 + 1e-9) + 0.5

    def _distance(self, source: int) -> Doubles:
        """Path weights in which each end counts half, so that they add up around a cycle."""
        if source not in self._distances:
            self._distances[source] = csgraph.dijkstra(self._lengths, indices=source)
        return self._distances[source]

    @cached_property
    def _lengths(self) -> sparse.csr_array:
        graph = self.graph
        # scipy may take a length of zero for no edge.
        lengths = (np.repeat(graph.weights, graph.degrees) + graph.weights[graph.adjacent]) / 2 + 1e-9
        return sparse.csr_array((lengths, graph.adjacent, graph.start), (graph.size, graph.size))
