"""An instance: a graph, its roots and their limits, in the user's own labels and units."""

from __future__ import annotations

import hashlib
import math
import numbers
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from biconpart.instances.errors import InputError, InputWarning, nearest_names

if TYPE_CHECKING:
    import networkx as nx

Label = Hashable
Number = int | float

LARGEST_NUMBER = 1e100


@dataclass(frozen=True)
class IndexedEdges:
    """Edges whose ends are already positions in the node list, which spares a look-up for each."""

    pairs: NDArray[np.integer]
    directed: bool = False


class Instance:
    """A graph with roots and limits. Treat it as read-only.

    `max_size` limits the weight of every part; `capacities`, in the order of `roots`, replaces it.
    `weights` and `positions` follow the order of `nodes`; without weights each node weighs 1.
    Repeated edges and loops are folded, with a warning. No solver sees `optimum` or `positions`.

    >>> Instance("abc", ["ab", "bc", "ca"], roots=["a"], max_size=3)
    <Instance 'unnamed': 3 nodes, 3 edges, 1 roots>
    """

    def __init__(
        self,
        nodes: Iterable[Label],
        edges: Iterable[Sequence[Label]] | IndexedEdges,
        roots: Iterable[Label],
        max_size: Number | None = None,
        *,
        weights: Iterable[Number] | None = None,
        capacities: Iterable[Number] | None = None,
        positions: ArrayLike | None = None,
        name: str = "unnamed",
        optimum: Number | None = None,
    ) -> None:
        self.name = name
        self.nodes = tuple(nodes)
        self.index = {node: position for position, node in enumerate(self.nodes)}
        if len(self.index) != len(self.nodes):
            raise InputError(f"node {_first_repeat(self.nodes)!r} is listed twice")
        self.roots = self._known_roots(roots)
        self.weights = None if weights is None else _amounts("weight", weights, "node", self.nodes)
        self.capacities = None if capacities is None else _amounts("capacity", capacities, "root", self.roots)
        self.max_size = None if capacities is not None else self._shared_limit(max_size)
        self.positions = None if positions is None else self._points(positions)
        self.optimum = None if optimum is None else amount("the optimum", optimum)
        for root, limit in zip(self.roots, self.limits, strict=True):
            if as_written(self.weight(root)) > as_written(limit):
                raise InputError(f"root {root!r} weighs {self.weight(root)}, more than its limit of {limit}")
        self.links = _fold(
            edges if isinstance(edges, IndexedEdges) else indexed_edges(edges, self.index), len(self.nodes)
        )

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph,
        roots: Iterable[Label],
        max_size: Number | None = None,
        *,
        weights: str | Mapping[Label, Number] | None = None,
        capacities: Mapping[Label, Number] | Iterable[Number] | None = None,
    ) -> Instance:
        """Read any networkx graph. `weights` is a node attribute's name, or a mapping from node."""
        roots = _listed_roots(roots)
        if isinstance(weights, str):
            weights = dict(graph.nodes(data=weights))
        if isinstance(capacities, Mapping):
            capacities = _in_order(capacities, roots)
        points = [point for _, point in graph.nodes(data="pos")]
        return cls(
            graph.nodes,
            indexed_edges(
                graph.edges(), {node: place for place, node in enumerate(graph)}, graph.is_directed()
            ),
            roots,
            max_size,
            weights=None if weights is None else _in_order(weights, graph.nodes),
            capacities=capacities,
            positions=as_points(points),
            name=str(graph.name or "unnamed"),
        )

    def to_networkx(self) -> nx.Graph:
        """The graph, with the node attributes `weight` and `pos` where the instance has them."""
        import networkx as nx

        graph = nx.Graph(name=self.name)
        graph.add_nodes_from(self.nodes)
        graph.add_edges_from(self.edges)
        points = None if self.positions is None else list(map(tuple, self.positions.tolist()))
        for attribute, values in (("weight", self.weights), ("pos", points)):
            if values is not None:
                nx.set_node_attributes(graph, dict(zip(self.nodes, values, strict=True)), attribute)
        return graph

    def replace(self, **changes: Any) -> Instance:
        """A copy with some constructor arguments changed. It forgets `optimum` unless given one."""
        by_root = self.capacities and dict(zip(self.roots, self.capacities, strict=True))
        kept: dict[str, Any] = {
            "nodes": self.nodes,
            "edges": IndexedEdges(self.links),
            "roots": self.roots,
            "max_size": self.max_size,
            "weights": self.weights,
            "capacities": None if "max_size" in changes else by_root,
            "positions": self.positions,
            "name": self.name,
        }
        return Instance(**kept | changes)

    @property
    def edges(self) -> list[tuple[Label, Label]]:
        """Each edge once, as a pair of labels."""
        return [(self.nodes[u], self.nodes[v]) for u, v in self.links.tolist()]

    @property
    def limits(self) -> tuple[Number, ...]:
        """The limit of each root, in the order of `roots`."""
        return self.capacities or (self.max_size or 0,) * len(self.roots)

    def weight(self, node: Label) -> Number:
        return 1 if self.weights is None else self.weights[self.index[node]]

    def exact_weight(self, nodes: Iterable[Label]) -> Decimal:
        """The sum of the weights as they were written, free of binary rounding."""
        if self.weights is None:
            return Decimal(sum(1 for _ in nodes))
        return exact_sum(map(self.weight, nodes))

    def total_weight(self, nodes: Iterable[Label]) -> Number:
        return plain(self.exact_weight(nodes))

    def fingerprint(self) -> str:
        """A hash of all that decides which solutions are valid and what they are worth."""
        digest = hashlib.sha256(repr((self.nodes, self.roots, self.limits, self.weights)).encode())
        digest.update(self.links.astype("<i4").tobytes())
        return digest.hexdigest()[:16]

    def __repr__(self) -> str:
        sizes = f"{len(self.nodes)} nodes, {len(self.links)} edges, {len(self.roots)} roots"
        return f"<Instance {self.name!r}: {sizes}>"

    def _known_roots(self, roots: Iterable[Label]) -> tuple[Label, ...]:
        listed = _listed_roots(roots)
        for root in listed:
            if not isinstance(root, Hashable) or root not in self.index:
                raise InputError(f"root {root!r} is not a node of the graph{nearest_names(root, self.nodes)}")
        if len(set(listed)) != len(listed):
            raise InputError(f"root {_first_repeat(listed)!r} is given twice")
        return tuple(self.nodes[self.index[root]] for root in listed)

    def _shared_limit(self, max_size: Number | None) -> Number:
        if max_size is None:
            raise InputError("no limit is given: set a maximum size, or a capacity for each root")
        if self.weights is None and isinstance(max_size, numbers.Real) and max_size < 1:
            raise InputError(f"the maximum size must be at least 1, not {float(max_size):g}")
        return amount("the maximum size", max_size)

    def _points(self, positions: ArrayLike) -> NDArray[np.float64]:
        points = as_points(positions)
        if points is None or len(points) != len(self.nodes):
            raise InputError("positions must be one pair of finite numbers for each node")
        return points


def amount(what: str, value: object) -> Number:
    """`value` as a plain number that is finite and not negative."""
    if value is None:
        raise InputError(f"{what} is missing")
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{what} must be a number, not {value!r}")
    number = int(value) if isinstance(value, numbers.Integral) else float(value)
    if not abs(number) < LARGEST_NUMBER:
        raise InputError(f"{what} must be a finite number below {LARGEST_NUMBER:g}, not {value}")
    if number < 0:
        raise InputError(f"{what} is negative ({value})")
    return int(number) if number < 2**53 and number == math.floor(number) else number


def as_written(value: Number) -> Decimal:
    """0.1 as one tenth, and not as the nearest binary fraction."""
    return Decimal(str(value))


def exact_sum(values: Iterable[Number]) -> Decimal:
    with localcontext(prec=500):
        return sum(map(as_written, values), Decimal(0))


def plain(value: Decimal) -> Number:
    return int(value) if value == value.to_integral_value() else float(value)


def plain_bound(bound: Decimal, objective: Decimal) -> Number:
    """A plain number that is no less than the bound, and meets the objective only if the bound does."""
    shown = plain(bound)
    if bound > objective and (as_written(shown) < bound or shown <= plain(objective)):
        return math.nextafter(float(bound), math.inf)
    return shown


def as_points(positions: Any) -> NDArray[np.float64] | None:
    """`positions` as an array of finite points in the plane, or None if it is anything else."""
    try:
        points = np.array(positions, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        return None
    return points if points.ndim == 2 and points.shape[1] == 2 and np.isfinite(points).all() else None


def _amounts(kind: str, values: Iterable[Number], owner: str, labels: Sequence[Label]) -> tuple[Number, ...]:
    listed = _in_order(values, labels) if isinstance(values, Mapping) else list(values)
    if len(listed) != len(labels):
        raise InputError(f"each {owner} needs a {kind}: {len(listed)} given for {len(labels)} {owner}s")
    pairs = zip(labels, listed, strict=True)
    return tuple(amount(f"the {kind} of {owner} {label!r}", value) for label, value in pairs)


def _in_order(values: Mapping[Label, Number], labels: Iterable[Label]) -> list[Any]:
    return [values.get(label) for label in labels]


def _listed_roots(roots: Iterable[Label]) -> list[Label]:
    if isinstance(roots, str) or not isinstance(roots, Iterable):
        raise InputError(f"roots must be a list of nodes, not {roots!r}")
    listed = list(roots)
    if not listed:
        raise InputError("no roots are given")
    return listed


def _first_repeat(labels: Iterable[Label]) -> Label:
    return next(label for label, count in Counter(labels).items() if count > 1)


def indexed_edges(
    edges: Iterable[Sequence[Label]], index: Mapping[Label, int], directed: bool = False
) -> IndexedEdges:
    try:
        ends = np.fromiter((end for u, v in edges for end in (index[u], index[v])), dtype=np.int32)
    except KeyError as error:
        raise InputError(f"an edge ends at {error.args[0]!r}, which is not among the nodes") from None
    except (TypeError, ValueError):
        raise InputError("every edge must be a pair of nodes") from None
    return IndexedEdges(ends.reshape(-1, 2), directed)


def _fold(edges: IndexedEdges, node_count: int) -> NDArray[np.int32]:
    """Each link once, lower end first, sorted."""
    pairs = edges.pairs
    low, high = np.minimum(pairs[:, 0], pairs[:, 1]), np.maximum(pairs[:, 0], pairs[:, 1])
    keys = np.sort((low.astype(np.int64) * node_count + high)[low != high])
    distinct = keys[np.diff(keys, prepend=-1) != 0]
    repeats, loops = len(keys) - len(distinct), len(pairs) - len(keys)
    if repeats or loops or edges.directed:
        message = f"folded {repeats} repeated or reversed link(s) and left out {loops} loop(s)"
        if edges.directed:
            message = f"ignored the direction of {len(pairs)} link(s), {message}"
        warnings.warn(message, InputWarning, stacklevel=3)
    return np.column_stack(np.divmod(distinct, node_count)).astype(np.int32)
