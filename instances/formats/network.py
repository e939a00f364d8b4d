"""What a reader finds in a file, before roots and limits make it an instance."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.amounts import Number
from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError
from biconpart.instances.formats.columns import Columns
from biconpart.instances.formats.text.names import as_seen
from biconpart.instances.instance import Label
from biconpart.instances.links import IndexedEdges

WORD_LISTS = ("status", "dead", "missing", "ignore", "reactance", "rating")
SETTINGS = {
    "reverse": ("same", "parallel"),
    "coordinates": ("lonlat", "plane"),
    "spelling": ("exact", "loose"),
    "join": ("ends", "touching"),
    "decimal": (".", ","),
}


@dataclass(frozen=True)
class ReadOptions:
    """Settles what a file leaves open. Each field is also a flag: `header` is --header or --no-header.

    Those in WORD_LISTS may also be given as one text with commas.
    """

    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    columns: Sequence[str] | None = None
    sheet: str | None = None
    labels: str | None = None
    node_column: str | None = None
    ignore: Sequence[str] = ()
    missing: Sequence[str] = ()
    spelling: str | None = None
    status: Sequence[str] = ()
    dead: Sequence[str] = ()
    ties: bool = False
    reverse: str | None = None
    reactance: Sequence[str] = ()
    rating: Sequence[str] = ()
    negative_as_zero: bool = False
    coordinates: str | None = None
    radius: Number | None = None
    height: str | None = None
    snap: Number | None = None
    join: str | None = None

    def __post_init__(self) -> None:
        for name in WORD_LISTS:
            given = getattr(self, name)
            words = given if isinstance(given, list | tuple | set | None) else str(given).split(",")
            object.__setattr__(self, name, tuple(str(word).strip() for word in words or ()))
        for name, choices in SETTINGS.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"--{name} takes {choices[0]!r} or {choices[1]!r}, not {value!r}")
        if not isinstance(self.ties, bool):
            raise InputError(f"ties must be true or false, not {self.ties!r}")

    @property
    def keeps_all(self) -> bool:
        """With --status none every link stays, and those that are not in service are ties."""
        return self.status == ("none",)

    @property
    def keeps_ties(self) -> bool:
        return self.ties or self.keeps_all

    @property
    def missing_marks(self) -> Sequence[str]:
        return () if self.missing == ("none",) else self.missing


@dataclass(frozen=True)
class Network:
    """A graph, with what its file says of its nodes, of its links and of the problem."""

    nodes: Sequence[Label]
    edges: IndexedEdges
    node_columns: Columns = field(default_factory=dict)
    link_columns: Columns = field(default_factory=dict)
    equipment: Equipment | None = None  # a row for each edge, or for each circuit of a grid's own format
    coordinates: str | None = None  # where the file says what its positions are
    terms: Mapping[str, Any] = field(default_factory=dict)  # roots, limits and rules, as `Instance` has them
    left_out: Mapping[str, str] = field(default_factory=dict)  # names in the file that are no nodes, and why


def numbered_network(size: int, pairs: NDArray[np.integer], directed: bool = False) -> Network:
    """Nodes 1 to `size`. `pairs` counts from 0."""
    return Network(list(range(1, size + 1)), IndexedEdges(pairs.reshape(-1, 2), directed))


def from_arcs(nodes: Sequence[Label], arcs: NDArray[np.integer]) -> Network:
    """For formats that give each link from both its ends, which is no repeat."""
    arcs = arcs.reshape(-1, 2).astype(np.int64)
    keys, reverse = arcs @ [len(nodes), 1], arcs @ [1, len(nodes)]
    return Network(nodes, IndexedEdges(arcs[(keys <= reverse) | ~np.isin(reverse, keys)]))


def matrix_network(nodes: Sequence[Label], entries: NDArray[np.integer]) -> Network:
    """A symmetric matrix, or one triangle of it, has undirected links. The diagonal says nothing of links."""
    entries = entries[entries[:, 0] != entries[:, 1]]
    pairs = from_arcs(nodes, entries).edges.pairs
    upper = np.count_nonzero(entries[:, 0] < entries[:, 1])
    return Network(nodes, IndexedEdges(pairs, directed=bool(0 < upper < len(entries) != 2 * len(pairs))))


def from_neighbours(lists: Iterable[Sequence[str]]) -> Network:
    """Each list is a node and then its neighbours."""
    index: dict[Label, int] = {}
    ends: list[int] = []
    for names in lists:
        node, *others = (index.setdefault(as_seen(name), len(index)) for name in names)
        ends += (end for other in others for end in (node, other))
    return from_arcs(list(index), np.array(ends, np.int64))


def declared(ids: Iterable[Label]) -> dict[Label, int]:
    """The place of each node that a file declares."""
    index: dict[Label, int] = {}
    for place, node in enumerate(ids):
        if index.setdefault(node, place) != place:
            raise InputError(f"two nodes have the same id, {node!r}")
    return index
