"""The checker's DC flow of one island. It leaves the algebra to scipy, and shares no code with a solver."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from biconpart.instances.equipment import Equipment
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution, as_solution, owners

SINGULAR = 1e-11  # relative to a node's susceptances, or to a whole transfer
OUTAGES_AT_ONCE = 256
LOADING_FIELDS = ("worst_loading", "worst_circuit", "worst_outage")


@dataclass(frozen=True)
class Loading:
    """The worst that a circuit carries, as a percentage of its rating, and the circuit that is `lost` then.

    Where the flow has no solution the percentage is infinite, and there is no `circuit`.
    `ends` and `lost_ends` are the nodes of those two circuits.
    """

    percent: float
    circuit: str | None = None
    lost: str | None = None
    ends: tuple[Label, ...] = field(default=(), compare=False, repr=False)
    lost_ends: tuple[Label, ...] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        after = f" after the loss of {self.lost}" if self.lost else ""
        if self.circuit is None:
            return f"no DC flow{after}, as its reactances cancel"
        return f"{self.percent:.{self._digits}f}% on {self.circuit}{after}"

    @property
    def _digits(self) -> int:
        """Enough to show an overload."""
        return max(1, math.ceil(-math.log10(self.percent - 100))) if self.percent > 100.00001 else 1


class Island:
    """`nodes` are connected by `circuits`, and the `roots` among them share the load by capacity."""

    def __init__(
        self, instance: Instance, nodes: Sequence[Label], roots: set[Label], circuits: Equipment
    ) -> None:
        self._instance = instance
        self._circuits = circuits
        places = np.array([instance.index[node] for node in nodes])
        order = np.argsort(places)
        self._ends = order[np.searchsorted(places[order], circuits.ends)]
        self._susceptance = 1 / circuits.reactance
        loads = np.array([instance.weight(node) for node in nodes], float)
        capacities = np.array([instance.limit_of([node]) if node in roots else 0 for node in nodes], float)
        self._injection = capacities * loads.sum() / (capacities.sum() or 1) - loads

    def loadings(self, outages: bool, above: float | None = None) -> list[Loading]:
        """Of each circuit `above` that percentage, the highest first, or else of the worst alone."""
        if not len(self._ends):
            return []
        factors = self._factorise()
        if factors is None:
            return [Loading(math.inf)]
        flow = self._flows(factors, self._injection[:, None])[:, 0]
        worst = np.abs(flow)
        culprit = np.full(len(flow), -1)
        for lost in self._outages() if outages else ():
            shifts = self._flows(factors, self._transfers(lost))
            each = np.arange(len(lost))
            around = 1 - shifts[lost, each]
            if np.abs(around).min() < SINGULAR:
                return [self._loading(math.inf, -1, lost[np.abs(around).argmin()])]
            after = np.abs(flow[:, None] + shifts * (flow[lost] / around))
            after[lost, each] = 0
            is_worse = after.max(axis=1) > worst * (1 + 1e-9) + 1e-9
            culprit[is_worse] = lost[after.argmax(axis=1)[is_worse]]
            worst = np.maximum(worst, after.max(axis=1))
        percent = 100 * worst / self._circuits.rating
        rated = np.flatnonzero(np.isfinite(self._circuits.rating))
        order = rated[np.argsort(-percent[rated], kind="stable")]
        listed = order[percent[order] > above] if above is not None else order[:1]
        return [self._loading(float(percent[circuit]), circuit, culprit[circuit]) for circuit in listed]

    def _loading(self, percent: float, circuit: int, lost: int) -> Loading:
        """-1 stands for no circuit."""
        return Loading(
            percent, self._name(circuit), self._name(lost), self._nodes(circuit), self._nodes(lost)
        )

    def _nodes(self, circuit: int) -> tuple[Label, ...]:
        return () if circuit < 0 else tuple(self._instance.nodes[end] for end in self._circuits.ends[circuit])

    def _name(self, circuit: int) -> str | None:
        return None if circuit < 0 else self._circuits.in_words(circuit, self._instance.nodes)

    def _factorise(self) -> Any:
        """The susceptance matrix without its first node, which is the reference. None if it is singular."""
        from scipy import sparse
        from scipy.sparse.linalg import splu

        count, size = len(self._ends), len(self._injection)
        entries = np.tile([1.0, -1.0], count), (np.repeat(np.arange(count), 2), self._ends.ravel())
        incidence = sparse.csc_array(entries, (count, size))[:, 1:]
        try:
            factors = splu((incidence.T @ (incidence * self._susceptance[:, None])).tocsc())
        except RuntimeError:
            return None
        touching = np.bincount(self._ends.ravel(), np.repeat(np.abs(self._susceptance), 2), size)[1:]
        pivots = np.abs(factors.U.diagonal())[factors.perm_c]
        return factors if (pivots > SINGULAR * touching).all() else None

    def _flows(self, factors: Any, injections: NDArray[np.float64]) -> NDArray[np.float64]:
        """A row for each circuit, and a column for each column of `injections`."""
        angles = np.zeros_like(injections)
        angles[1:] = factors.solve(injections[1:])
        return self._susceptance[:, None] * (angles[self._ends[:, 0]] - angles[self._ends[:, 1]])

    def _transfers(self, circuits: NDArray[np.integer]) -> NDArray[np.float64]:
        """For each, one megawatt in at its first end and out at its second."""
        injections = np.zeros((len(self._injection), len(circuits)))
        injections[self._ends[circuits, 0], np.arange(len(circuits))] = 1
        injections[self._ends[circuits, 1], np.arange(len(circuits))] = -1
        return injections

    def _outages(self) -> Iterator[NDArray[np.integer]]:
        """The circuits that are no bridges, in batches. A bridge is a block of two nodes and one circuit."""
        pairs = list(map(frozenset, self._ends.tolist()))
        blocks = set(map(frozenset, nx.biconnected_components(nx.Graph(self._ends.tolist()))))
        parallel = Counter(pairs)
        lost = np.flatnonzero([pair not in blocks or parallel[pair] > 1 for pair in pairs])
        for first in range(0, len(lost), OUTAGES_AT_ONCE):
            yield lost[first : first + OUTAGES_AT_ONCE]


def worst_loadings(instance: Instance, solution: Solution, circuits: Equipment) -> dict[Label, Loading]:
    """Of each part that has a rated circuit, by its root."""
    each = zip(solution.parts, islands(instance, solution.parts, circuits), strict=True)
    return {root: worst for root, island in each for worst in island.loadings(instance.ratings == "outage")}


def loading_fields(instance: Instance, solution: Solution) -> dict[Label, dict[str, Any]]:
    """What a file says of each part's worst loading, by its root. Without ratings it says nothing."""
    worst = worst_loadings(instance, solution, instance.rated_circuits) if instance.ratings else {}
    return {
        root: dict(
            zip(LOADING_FIELDS, (round(loading.percent, 3), loading.circuit, loading.lost), strict=True)
        )
        for root, loading in worst.items()
    }


def islands(
    instance: Instance, parts: Mapping[Label, Sequence[Label]], circuits: Equipment
) -> Iterator[Island]:
    """Each part with those of the `circuits` that lie within it."""
    roots = set(instance.roots or parts)
    one, other = owners(instance, as_solution(parts))[circuits.ends].T
    part_of = np.where(one == other, one, -1)
    order = np.argsort(part_of, kind="stable")
    starts = np.searchsorted(part_of[order], np.arange(len(parts) + 1))
    for number, nodes in enumerate(parts.values()):
        yield Island(instance, nodes, roots, circuits.only(order[starts[number] : starts[number + 1]]))
