"""What a reader finds in a file, before roots and limits make it an instance."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.amounts import Number
from biconpart.instances.equipment import Equipment, Switch
from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import PathLike
from biconpart.instances.formats.text.names import as_seen
from biconpart.instances.formats.text.rows import Rows
from biconpart.instances.instance import Label
from biconpart.instances.links import IndexedEdges


@dataclass(frozen=True)
class ReadOptions:
    """Settles what a file leaves open. Each field is also a flag: `header` is --header or --no-header."""

    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    columns: Sequence[str] | None = None
    sheet: str | None = None
    labels: str | None = None
    status: str | None = None
    negative_as_zero: bool = False
    reverse: str | None = None
    node_column: str | None = None
    radius: Number | None = None
    ties: bool = False
    coordinates: str | None = None
    snap: Number | None = None
    dead: Sequence[str] | None = None


Terminal = tuple[str, str, str]  # pandapower's letter for a table of branches, an index in it, and a bus


@dataclass
class Switching:
    """pandapower's switches stand in one table, and open the branches of others."""

    terminals: dict[Terminal, list[int]] = field(default_factory=dict)  # the links that end at each
    switches: dict[Terminal, list[Switch]] = field(default_factory=dict)

    @property
    def opened(self) -> set[Terminal]:
        return {end for end, own in self.switches.items() if not all(switch.is_closed for switch in own)}


@dataclass
class Network:
    """`attributes` maps a name to the values of some nodes, by their place in `nodes`.

    `link_attributes` does the same for links. Of a table, it has only the columns that may tell a state,
    and the reactances and ratings.
    """

    nodes: list[Label]
    edges: IndexedEdges
    attributes: dict[str, dict[int, Any]] = field(default_factory=dict)
    unusable: dict[str, str] = field(default_factory=dict)  # attributes that must not be used, and why
    on_request: frozenset[str] = frozenset()  # attributes that are used only when asked for by name
    link_attributes: dict[str, dict[int, Any]] = field(default_factory=dict)
    is_multigraph: bool = False  # the file declares that its links are undirected, and may be parallel
    is_circuit_list: bool = False  # a table whose headings are those of a power grid
    switching: Switching = field(default_factory=Switching)
    ends: tuple[str, ...] = ()  # the columns of a table that were taken for a link's ends
    is_table: bool = False  # of links, so that a workbook may have a sheet of nodes beside it
    named_by: str | None = None  # the attribute that names the nodes, unless --labels says otherwise
    origins: list[str] = field(default_factory=list)  # how each file was read, in words
    doubts: list[str] = field(default_factory=list)  # warnings that matter only where double circuits count
    left_out: dict[str, str] = field(default_factory=dict)  # names in the file that are no nodes, and why
    is_grid: bool = False  # negative loads are normal in it
    semicolons: bool = False  # a hint that numbers have decimal commas
    equipment: Equipment | None = None  # a row for each edge, until the dead ones are left out
    values: list[Any] | None = None
    new_links: list[Any] | None = None
    positions: NDArray[np.float64] | None = None  # unless they are among the attributes
    coordinates: str | None = None  # where the file says what its positions are, but for their headings
    lines: list[Any] = field(default_factory=list)  # of a layer whose ends are the nodes, as shapely has them
    places: dict[Label, tuple[float, float]] = field(default_factory=dict)  # of nodes, from a layer of lines
    point_rows: Rows | None = None  # a node table that stood among the lines
    link_headings: tuple[str, ...] = ()  # of all columns, which tell pipes from cables
    files: dict[str, PathLike] = field(default_factory=dict)  # of the attributes that a node table gave
    roots: list[Label] | None = None
    max_size: Number | None = None
    rules: dict[str, Any] = field(default_factory=dict)  # as `Instance` takes them
    optimum: Number | None = None
    name: str | None = None

    def set(self, name: str, node: int, value: object) -> None:
        if value is not None and value != "":
            self.attributes.setdefault(name, {})[node] = value


def numbered_network(size: int, pairs: NDArray[np.integer], directed: bool = False) -> Network:
    """Nodes 1 to `size`. `pairs` counts from 0."""
    return Network(list(range(1, size + 1)), IndexedEdges(pairs.reshape(-1, 2), directed))


def from_arcs(nodes: list[Label], arcs: NDArray[np.integer]) -> Network:
    """For formats that give each link from both its ends, which is no repeat."""
    arcs = arcs.reshape(-1, 2).astype(np.int64)
    keys, reverse = arcs @ [len(nodes), 1], arcs @ [1, len(nodes)]
    return Network(nodes, IndexedEdges(arcs[(keys <= reverse) | ~np.isin(reverse, keys)]))


def matrix_network(nodes: list[Label], entries: NDArray[np.integer]) -> Network:
    """A symmetric matrix, or one triangle of it, has undirected links. The diagonal says nothing of links."""
    entries = entries[entries[:, 0] != entries[:, 1]]
    network = from_arcs(nodes, entries)
    upper = np.count_nonzero(entries[:, 0] < entries[:, 1])
    if 0 < upper < len(entries) != 2 * len(network.edges.pairs):
        network.edges = IndexedEdges(network.edges.pairs, directed=True)
    return network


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


class Labels:
    """Finds nodes by what a user typed: 12 and "12" find each other, but "007" never finds 7."""

    def __init__(self, nodes: Iterable[Label]) -> None:
        self.index = {node: place for place, node in enumerate(nodes)}
        self._by_text: dict[str, Label] | None = None
        self._by_number: dict[int | None, list[Label]] | None = None

    def find(self, typed: Label) -> Label:
        """The node meant, or `typed` itself if there is none."""
        if typed in self.index:
            return typed
        if self._by_text is None:
            self._by_text = {as_seen(str(node)): node for node in self.index}
        return self._by_text.get(as_seen(str(typed)), typed)

    def find_edited(self, typed: Label) -> Label:
        """As `find`, in a file that pandas or a spreadsheet has saved: there 7 may be 7.0, and "007" be 7."""
        found = self.find(typed)
        if found in self.index or (number := _whole_number(found)) is None:
            return found
        if self._by_number is None:
            self._by_number = {}
            for node in self.index:
                self._by_number.setdefault(_whole_number(node), []).append(node)
        alike = self._by_number.get(number, [])
        return alike[0] if len(alike) == 1 else found


def _whole_number(label: Label) -> int | None:
    found = re.fullmatch(r"(-?\d{1,15})([.,]0+)?", str(label), re.ASCII)
    return int(found[1]) if found else None
