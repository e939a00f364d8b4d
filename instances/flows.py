"""The checker's DC flow of one island. It leaves the algebra to scipy, and shares no code with a solver."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any
from weakref import WeakKeyDictionary

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from biconpart.instances.equipment import Equipment
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution, as_solution, owners

Doubles = NDArray[np.float64]

SINGULAR = 1e-11  # relative to a node's susceptances, or to a whole transfer
OUTAGES_AT_ONCE = 32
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


_LAST_WORST: WeakKeyDictionary[Instance, tuple[object, dict[Label, Loading]]] = WeakKeyDictionary()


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
        flow = self._carried(self._angles(factors, self._injection[:, None]), slice(None))[:, 0]
        worst = np.abs(flow)
        culprit = np.full(len(flow), -1)
        for lost in self._outages(flow) if outages else ():
            # With positive reactances, an outage adds no more to any circuit than the lost one carried.
            at_risk = np.flatnonzero(self._slack(flow, worst, above) < abs(flow[lost[0]]))
            if not len(at_risk):
                break
            angles = self._angles(factors, self._transfers(lost))
            each = np.arange(len(lost))
            around = 1 - self._carried(angles, lost)[each, each]
            if np.abs(around).min() < SINGULAR:
                return [self._loading(math.inf, -1, lost[np.abs(around).argmin()])]
            after = np.abs(flow[at_risk, None] + self._carried(angles, at_risk) * (flow[lost] / around))
            after[at_risk[:, None] == lost] = 0
            highest = after.max(axis=1)
            is_worse = highest > worst[at_risk] * (1 + 1e-9) + 1e-9
            culprit[at_risk[is_worse]] = lost[after.argmax(axis=1)[is_worse]]
            worst[at_risk] = np.maximum(worst[at_risk], highest)
        percent = 100 * worst / self._circuits.rating
        rated = np.flatnonzero(np.isfinite(self._circuits.rating))
        order = rated[np.argsort(-percent[rated], kind="stable")]
        listed = order[percent[order] > above] if above is not None else order[:1]
        return [self._loading(float(percent[circuit]), circuit, culprit[circuit]) for circuit in listed]

    def _slack(self, flow: Doubles, worst: Doubles, above: float | None) -> Doubles:
        """How much each circuit's flow may rise before that changes the answer."""
        if (self._susceptance < 0).any():
            return np.full(len(flow), -np.inf)
        ratings = self._circuits.rating
        share = (worst / ratings).max() if above is None else above / 100
        allowed = np.multiply(share, ratings, out=ratings.copy(), where=np.isfinite(ratings))
        return np.maximum(allowed, worst) - np.abs(flow)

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
            factors = splu(
                (incidence.T @ (incidence * self._susceptance[:, None])).tocsc(),
                "MMD_AT_PLUS_A",
                options={"SymmetricMode": True},
            )
        except RuntimeError:
            return None
        touching = np.bincount(self._ends.ravel(), np.repeat(np.abs(self._susceptance), 2), size)[1:]
        pivots = np.abs(factors.U.diagonal())[factors.perm_c]
        return factors if (pivots > SINGULAR * touching).all() else None

    def _angles(self, factors: Any, injections: Doubles) -> Doubles:
        """A row for each node, and a column for each column of `injections`."""
        angles = np.zeros(injections.shape)
        with _blas().limit(limits=1):  # its threads spin, which beside a busy core takes many times as long
            angles[1:] = factors.solve(injections[1:])
        return angles

    def _carried(self, angles: Doubles, circuits: Any) -> Doubles:
        one, other = self._ends[circuits].T
        return self._susceptance[circuits, None] * (angles[one] - angles[other])

    def _transfers(self, circuits: NDArray[np.integer]) -> NDArray[np.float64]:
        """For each, one megawatt in at its first end and out at its second."""
        injections = np.zeros((len(self._injection), len(circuits)), order="F")
        injections[self._ends[circuits, 0], np.arange(len(circuits))] = 1
        injections[self._ends[circuits, 1], np.arange(len(circuits))] = -1
        return injections

    def _outages(self, flow: Doubles) -> Iterator[NDArray[np.integer]]:
        """The circuits that are no bridges, in batches, the most loaded first.

        A bridge is a block of two nodes and one circuit.
        """
        pairs = list(map(frozenset, self._ends.tolist()))
        blocks = set(map(frozenset, nx.biconnected_components(nx.Graph(self._ends.tolist()))))
        parallel = Counter(pairs)
        lost = np.flatnonzero([pair not in blocks or parallel[pair] > 1 for pair in pairs])
        lost = lost[np.argsort(-np.abs(flow[lost]).round(9), kind="stable")]
        for first in range(0, len(lost), OUTAGES_AT_ONCE):
            yield lost[first : first + OUTAGES_AT_ONCE]


@cache
def _blas() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def worst_loadings(instance: Instance, solution: Solution, circuits: Equipment) -> dict[Label, Loading]:
    """Of each part that has a rated circuit, by its root. The summary and each output ask for the same."""
    asked = {root: tuple(nodes) for root, nodes in solution.parts.items()}, circuits.reactance.tobytes()
    if instance not in _LAST_WORST or _LAST_WORST[instance][0] != asked:
        each = zip(solution.parts, islands(instance, solution.parts, circuits), strict=True)
        outages = instance.ratings == "outage"
        _LAST_WORST[instance] = (
            asked,
            {root: worst for root, island in each for worst in island.loadings(outages)},
        )
    return dict(_LAST_WORST[instance][1])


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
