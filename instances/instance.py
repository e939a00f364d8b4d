"""An instance: a graph, its roots and their limits, in the user's own labels and units."""

from __future__ import annotations

import hashlib
import math
import numbers
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal, localcontext
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from biconpart.instances.amounts import Number, amount, amounts_of, as_written, exact_sum, plain
from biconpart.instances.coordinates import (
    LONLAT,
    NOT_DEGREES,
    WGS84,
    could_be_degrees,
    named_by,
    require_coordinates,
)
from biconpart.instances.equipment import BY_CIRCUIT, Equipment, why_no_flow
from biconpart.instances.errors import InputError, nearest_names
from biconpart.instances.functions import Function
from biconpart.instances.links import (
    IndexedEdges,
    Links,
    fold,
    indexed_edges,
    warn_of_folding,
)
from biconpart.instances.networkx_circuits import equipment_of, is_a_rated_grid, rated_edges
from biconpart.instances.node_data import NodeData
from biconpart.instances.variants import (
    BY_NAME,
    VARIANTS,
    Kind,
    looked_up,
    still_valid,
    terms_of,
    variants_in,
)

if TYPE_CHECKING:
    import networkx as nx

Label = Hashable


class Instance:
    """A graph with roots and limits. Treat it as read-only, as its arrays are.

    `max_size` limits the weight of every part; `capacities`, in the order of `roots`, replaces it.
    `weights` and `positions` follow the order of `nodes`; without weights each node weighs 1.
    `unit` names that of the weights, the limits and the ratings.
    Repeated edges and loops are folded, with a warning. No solver sees `optimum` or `positions`.
    `coordinates` says whether those are "lonlat" or "plane". `names` are further names, for a plan's page.
    A root whose capacity is infinite is `unlimited`, and gets the weight of all nodes as its limit.

    With survive="link" a part must survive the loss of a link, and parallel links count. With `spurs`, a
    spur goes with the node that it hangs from. With `parts` in place of `roots`, the solver picks at most
    that many roots, from `candidates` or from all nodes.

    The objective sums `values`, or the weights times `priorities`, or else the weights.
    `new_links` are triples of two nodes and a cost, which comes off the objective if the link is built.

    Conditions hold for each part beside its limit. With `ratings`, "intact" or "outage", no circuit carries
    over `max_loading` percent of its rating; reactances and ratings come from a file or `from_networkx`.
    No node is over `max_hops` links from its root. `pins` maps nodes to the only roots that may have them.
    `quotas` has, by name, the most that a part may hold of the nodes' `amounts` of that name.
    Each of `conditions` is a function of a root and its part's nodes, and returns 0 or less if they pass.

    >>> Instance("abc", ["ab", "bc", "ca"], roots=["a"], max_size=3)
    <Instance 'unnamed': 3 nodes, 3 edges, 1 roots>
    """

    # The variants check their own arguments, and set these.
    survive: str
    spurs: bool
    parts: int | None
    candidates: tuple[Label, ...] | None
    values: tuple[Number, ...] | None
    new_links: tuple[tuple[Label, Label, Number], ...]
    ratings: str | None
    max_loading: Number | None
    max_hops: int | None
    pins: dict[Label, Label] | None
    quotas: dict[str, Number] | None
    amounts: dict[str, tuple[Number, ...]] | None
    conditions: tuple[Function, ...] | None

    def __init__(
        self,
        nodes: Iterable[Label],
        edges: Iterable[Sequence[Label]] | IndexedEdges | Links,
        roots: Iterable[Label] | None = None,
        max_size: Number | None = None,
        *,
        weights: Iterable[Number] | None = None,
        capacities: Mapping[Label, Number] | Iterable[Number] | None = None,
        positions: ArrayLike | None = None,
        name: str = "unnamed",
        optimum: Number | None = None,
        survive: str = "node",
        spurs: bool = False,
        parts: int | None = None,
        candidates: Iterable[Label] | None = None,
        values: Mapping[Label, Number] | Iterable[Number] | None = None,
        priorities: Mapping[Label, Number] | Iterable[Number] | None = None,
        new_links: Iterable[tuple[Label, Label, Number]] | None = None,
        equipment: Equipment | None = None,
        coordinates: str | None = None,
        names: Mapping[Label, str] | None = None,
        ratings: str | None = None,
        max_loading: Number | None = None,
        max_hops: int | None = None,
        pins: Mapping[Label, Label] | None = None,
        quotas: Mapping[str, Number] | None = None,
        amounts: Mapping[str, Mapping[Label, Number] | Iterable[Number]] | None = None,
        conditions: Iterable[Function | str] | None = None,
        unit: str | None = None,
    ) -> None:
        arguments = dict(locals())
        self.name = name
        self.nodes = tuple(nodes)
        self.index = {node: position for position, node in enumerate(self.nodes)}
        if len(self.index) != len(self.nodes):
            raise InputError(f"node {_first_repeat(self.nodes)!r} is listed twice")
        self.roots = self._roots(roots, parts, candidates)
        self.weights = None if weights is None else amounts_of("weight", weights, "node", self.nodes)
        self.unit = str(unit) if unit and weights is not None else None
        self.unlimited: frozenset[Label] = frozenset()
        self.capacities = None if capacities is None else self._capacities(capacities)
        self.max_size = None if capacities is not None else self._shared_limit(max_size)
        self._capacity = dict(zip(self.roots, self.capacities or (), strict=False))
        self.positions = None if positions is None else self._points(positions)
        self.coordinates = self._checked_coordinates(coordinates)
        self.names = dict(names or {})
        self.optimum = None if optimum is None else amount("the optimum", optimum)
        for root, limit in zip(self.roots, self.limits, strict=True):
            if as_written(self.weight(root)) > as_written(limit):
                raise InputError(
                    f"root {root!r} weighs {self.weight(root)}, more than its limit of {limit}; "
                    "raise that limit, or leave the root out of --roots"
                )
        indexed = edges if isinstance(edges, Links | IndexedEdges) else indexed_edges(edges, self.index)
        self._links = indexed if isinstance(indexed, Links) else fold(indexed, len(self.nodes))
        self.links = self._links.distinct
        self.equipment = equipment
        for variant in VARIANTS:
            variant.refuse_mixes(self, arguments)
            vars(self).update(variant.settled(self, arguments))
        # A flow counts every parallel circuit.
        if isinstance(indexed, IndexedEdges) and (indexed.directed or not self.ratings):
            warn_of_folding(indexed, self._links, self.survive == "link")
        self._lock_arrays()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._lock_arrays()  # a copy of an array is writable

    def _lock_arrays(self) -> None:
        """Copies of the instance share them, and so do a method and the checker of its answer."""
        arrays = [self.links, self._links.doubles, self.positions]
        if self.equipment is not None:
            arrays += [getattr(self.equipment, name) for name in BY_CIRCUIT]
        for array in arrays:
            if array is not None:
                array.setflags(write=False)

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph,
        roots: Iterable[Label] | None = None,
        max_size: Number | None = None,
        *,
        weights: str | Mapping[Label, Number] | None = None,
        capacities: Mapping[Label, Number] | Iterable[Number] | None = None,
        **rules: Any,
    ) -> Instance:
        """Read any networkx graph. `weights` is a node attribute's name, or a mapping from node.

        `rules` are the constructor's other keywords. `values`, `priorities` and `pins` may name an attribute
        too. `ratings` uses the edge attributes `reactance` and `rating`. Where the edges have both and
        `weights` names a load, such as "load" or "weight", it is "intact" unless it is "none".
        """
        rules = looked_up(rules, NodeData(graph))
        if isinstance(weights, str):
            if rules.get("ratings") is None and is_a_rated_grid(graph, weights):
                rules["ratings"] = "intact"
            weights = dict(graph.nodes(data=weights))
        points = [point for _, point in graph.nodes(data="pos")]
        if (known := as_points(points)) is not None and could_be_degrees(known):
            rules.setdefault("coordinates", named_by(graph.graph.get("crs")))
        index = {node: place for place, node in enumerate(graph)}
        edges = indexed_edges(graph.edges(), index, graph.is_directed())
        if BY_NAME["ratings"].is_on(rules.get("ratings")):
            rules["equipment"] = equipment_of(graph, edges)
        return cls(
            graph.nodes,
            edges,
            roots,
            max_size,
            weights=None if weights is None else _in_order(weights, graph.nodes),
            capacities=capacities,
            positions=known,
            name=str(graph.name or "unnamed"),
            **rules,
        )

    def to_networkx(self) -> nx.Graph:
        """The graph, with the node attributes `weight`, `value` and `pos` where the instance has them.

        It is a MultiGraph if it has double circuits that count. With `ratings` it is one with an edge for
        each circuit, which has the attributes `reactance` and `rating`.
        """
        import networkx as nx

        graph = (nx.MultiGraph if len(self.doubles) or self.ratings else nx.Graph)(name=self.name)
        if self.coordinates == LONLAT:
            graph.graph["crs"] = WGS84
        graph.add_nodes_from(self.nodes)
        graph.add_edges_from(rated_edges(self.rated_circuits, self.nodes) if self.ratings else self.edges)
        if self.weights is not None:
            nx.set_node_attributes(graph, dict(zip(self.nodes, self.weights, strict=True)), "weight")
        if self.values is not None:
            nx.set_node_attributes(graph, dict(zip(self.nodes, self.values, strict=True)), "value")
        nx.set_node_attributes(graph, self.known_positions(), "pos")
        return graph

    def replace(self, **changes: Any) -> Instance:
        """A copy with some constructor arguments changed. It forgets `optimum` unless given one."""
        by_root = self.capacities and self._capacity | dict.fromkeys(self.unlimited, math.inf)
        kept: dict[str, Any] = {
            "nodes": self.nodes,
            "edges": self._links,
            "roots": self.roots if changes.get("parts") is None else None,
            "max_size": self.max_size,
            "weights": self.weights,
            "unit": None if "weights" in changes else self.unit,
            "capacities": None if "max_size" in changes else by_root,
            "positions": self.positions,
            "coordinates": None if "positions" in changes else self.coordinates,
            "names": self.names,
            "name": self.name,
            "equipment": None if changes.keys() & {"nodes", "edges"} else self.equipment,
        }
        return Instance(**kept | still_valid(terms_of(self), changes) | changes)

    @property
    def rules(self) -> dict[str, Any]:
        """The constructor's arguments that depart from the paper's rules."""
        return terms_of(self, Kind.RULE)

    @property
    def rated_circuits(self) -> Equipment:
        """The circuits that a flow counts, if there can be one."""
        assert self.equipment is not None
        return self.equipment.in_use()

    def why_no_flow(self) -> str | None:
        """What keeps a DC flow from being worked out, if anything does."""
        return why_no_flow(self.equipment, self.nodes, self.circuits, self.weights is not None)

    @property
    def is_valued(self) -> bool:
        """Whether the objective is anything but the weight covered."""
        return self.values is not None or bool(self.new_links)

    @property
    def departures(self) -> list[str]:
        """The names of its variants."""
        return [variant.name for variant in variants_in(self)]

    @property
    def all_circuits(self) -> NDArray[np.int32]:
        """`links`, and again those that have a parallel one, whether or not that counts."""
        return self._links.circuits

    @property
    def doubles(self) -> NDArray[np.int32]:
        """The `links` that count twice."""
        return self._links.doubles if self.survive == "link" else self.links[:0]

    @property
    def circuits(self) -> NDArray[np.int32]:
        """`links`, and then `doubles`."""
        return self._links.circuits if len(self.doubles) else self.links

    @property
    def edges(self) -> list[tuple[Label, Label]]:
        """Each edge once, and a double circuit that counts twice, as a pair of labels."""
        return [(self.nodes[u], self.nodes[v]) for u, v in self.circuits.tolist()]

    @property
    def limits(self) -> tuple[Number, ...]:
        """The limit of each root, in the order of `roots`."""
        return self.capacities or (self.max_size or 0,) * len(self.roots)

    def limit_of(self, part: Iterable[Label]) -> Decimal:
        """The maximum size, or else the capacities of the roots among these nodes, added up."""
        if self.max_size is not None:
            return as_written(self.max_size)
        return exact_sum(self._capacity[node] for node in part if node in self._capacity)

    def is_unlimited(self, part: Iterable[Label]) -> bool:
        return not self.unlimited.isdisjoint(part)

    def known_positions(self) -> dict[Label, tuple[float, float]]:
        points = () if self.positions is None else zip(self.nodes, self.positions.tolist(), strict=True)
        return {node: (x, y) for node, (x, y) in points if not math.isnan(x)}

    def weight(self, node: Label) -> Number:
        return 1 if self.weights is None else self.weights[self.index[node]]

    def exact_weight(self, nodes: Iterable[Label]) -> Decimal:
        """The sum of the weights as they were written, free of binary rounding."""
        if self.weights is None:
            return Decimal(sum(1 for _ in nodes))
        return exact_sum(map(self.weight, nodes))

    def total_weight(self, nodes: Iterable[Label]) -> Number:
        return plain(self.exact_weight(nodes))

    def value(self, node: Label) -> Number:
        return self.weight(node) if self.values is None else self.values[self.index[node]]

    def exact_value(self, nodes: Iterable[Label]) -> Decimal:
        return self.exact_weight(nodes) if self.values is None else exact_sum(map(self.value, nodes))

    def total_value(self, nodes: Iterable[Label]) -> Number:
        return plain(self.exact_value(nodes))

    def costs(self, built: Sequence[tuple[Label, Label]]) -> list[Number | None]:
        """Of each link, or None if it is not offered.

        A link that is built again takes the next cheapest offer.
        """
        offers: dict[frozenset[Label], list[Number]] = {frozenset(pair): [] for pair in built}
        for one, other, cost in self.new_links if offers else ():
            offers.get(frozenset((one, other)), []).append(cost)
        left = {pair: iter(sorted(costs)) for pair, costs in offers.items()}
        return [next(left[frozenset(pair)], None) for pair in built]

    def exact_cost(self, built: Sequence[tuple[Label, Label]]) -> Decimal:
        return exact_sum(cost or 0 for cost in self.costs(built))

    def exact_objective(self, covered: Iterable[Label], built: Sequence[tuple[Label, Label]]) -> Decimal:
        with localcontext(prec=500):
            return self.exact_value(covered) - self.exact_cost(built)

    def with_links(self, pairs: Iterable[tuple[Label, Label]]) -> Instance:
        """The network once these links are built, with no others on offer."""
        added = indexed_edges(pairs, self.index).pairs
        edges = IndexedEdges(np.concatenate([self.all_circuits, added]), reverse="parallel")
        return self.replace(edges=fold(edges, len(self.nodes)), new_links=None)

    def fingerprint(self) -> str:
        """A hash of all that decides which solutions are valid and what they are worth."""
        digest = hashlib.sha256(repr((self.nodes, self.roots, self.limits, self.weights)).encode())
        digest.update(self.circuits.astype("<i4").tobytes())
        digest.update(repr(self.rules).encode() if self.rules else b"")
        digest.update(repr((self.values, self.new_links)).encode() if self.is_valued else b"")
        conditions = terms_of(self, Kind.CONDITION)
        digest.update(repr(conditions).encode() if conditions else b"")
        for variant in variants_in(self):
            digest.update(variant.hashed(self))
        return digest.hexdigest()[:16]

    def __repr__(self) -> str:
        sizes = f"{len(self.nodes)} nodes, {len(self.links)} edges, {self.parts or len(self.roots)} roots"
        return f"<Instance {self.name!r}: {sizes}>"

    def _roots(self, roots: Iterable[Label] | None, parts: object, candidates: object) -> tuple[Label, ...]:
        if parts is None and candidates is not None:
            raise InputError("--candidates needs --parts, the most roots to choose among them")
        if parts is not None and roots is not None and list(roots):
            raise InputError("give --roots or --parts, not both; --candidates narrows the choice of roots")
        return self.known("root", roots) if parts is None else ()

    def known(self, kind: str, labels: Iterable[Label] | None) -> tuple[Label, ...]:
        """Some distinct nodes, or an error that calls them `kind`."""
        if isinstance(labels, str) or not isinstance(labels, Iterable | None):
            raise InputError(f"{kind}s must be a list of nodes, not {labels!r}")
        listed = [] if labels is None else list(labels)
        if not listed:
            hint = "; list them, or let the solver choose K of them with --parts K"
            raise InputError(f"no {kind}s are given{hint if kind == 'root' else ''}")
        for label in listed:
            if not isinstance(label, Hashable) or label not in self.index:
                raise InputError(
                    f"{kind} {label!r} is not a node of the graph{nearest_names(label, self.nodes)}"
                )
        if len(set(listed)) != len(listed):
            raise InputError(f"{kind} {_first_repeat(listed)!r} is given twice")
        return tuple(self.nodes[self.index[label]] for label in listed)

    def _shared_limit(self, max_size: Number | None) -> Number:
        if max_size is None:
            raise InputError("no limit is given: set a maximum size, or a capacity for each root")
        if self.weights is None and isinstance(max_size, numbers.Real) and max_size < 1:
            raise InputError(f"the maximum size must be at least 1, not {float(max_size):g}")
        return amount("the maximum size", max_size)

    def _capacities(self, given: Mapping[Label, Number] | Iterable[Number]) -> tuple[Number, ...]:
        if not self.roots:
            raise InputError(
                "--parts needs one limit for all parts, --max-size, and not a capacity for each root"
            )
        listed = _in_order(given, self.roots) if isinstance(given, Mapping) else list(given)
        is_infinite = [isinstance(limit, numbers.Real) and limit == math.inf for limit in listed]
        if any(is_infinite):
            self.unlimited = frozenset(compress(self.roots, is_infinite))
            everything = math.ceil(self.exact_weight(self.nodes))
            listed = [
                everything if infinite else limit for infinite, limit in zip(is_infinite, listed, strict=True)
            ]
        return amounts_of("capacity", listed, "root", self.roots)

    def _checked_coordinates(self, coordinates: str | None) -> str | None:
        require_coordinates(coordinates)
        if self.positions is None:
            return None
        if coordinates == LONLAT and not could_be_degrees(self.positions):
            raise InputError(NOT_DEGREES)
        return coordinates

    def _points(self, positions: ArrayLike) -> NDArray[np.float64]:
        points = as_points(positions)
        if points is None or len(points) != len(self.nodes):
            raise InputError("positions must be one pair of finite numbers for each node, or None for some")
        return points


def as_points(positions: Any) -> NDArray[np.float64] | None:
    """`positions` as an array of points in the plane, or None if it is anything else.

    Some points may be unknown: None, or not a number.
    """
    try:
        if not isinstance(positions, np.ndarray):
            positions = [(None, None) if point is None else point for point in positions]
        points = np.array(positions, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        return None
    if points.ndim != 2 or points.shape[1] != 2 or np.isinf(points).any():
        return None
    is_unknown = np.isnan(points).any(axis=1)
    points[is_unknown] = np.nan
    return None if is_unknown.all() else points


def _in_order(values: Mapping[Label, Number], labels: Iterable[Label]) -> list[Any]:
    return [values.get(label) for label in labels]


def _first_repeat(labels: Iterable[Label]) -> Label:
    return next(label for label, count in Counter(labels).items() if count > 1)
