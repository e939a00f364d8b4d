"""What a reader finds in a file, before roots and limits make it an instance."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from biconpart.instances.errors import InputError, nearest_names
from biconpart.instances.formats.text.names import as_seen
from biconpart.instances.instance import IndexedEdges, Label, Number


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


@dataclass
class Network:
    """`attributes` maps a name to the values of some nodes, by their place in `nodes`."""

    nodes: list[Label]
    edges: IndexedEdges
    attributes: dict[str, dict[int, Any]] = field(default_factory=dict)
    unusable: dict[str, str] = field(default_factory=dict)  # attributes that must not be used, and why
    on_request: frozenset[str] = frozenset()  # attributes that are used only when asked for by name
    semicolons: bool = False  # a hint that numbers have decimal commas
    roots: list[Label] | None = None
    max_size: Number | None = None
    optimum: Number | None = None
    name: str | None = None

    def set(self, name: str, node: int, value: object) -> None:
        if value is not None and value != "":
            self.attributes.setdefault(name, {})[node] = value


class Labels:
    """Finds nodes by what a user typed: 12 and "12" find each other, but "007" never finds 7."""

    def __init__(self, nodes: Iterable[Label]) -> None:
        self.index = {node: place for place, node in enumerate(nodes)}
        self._by_text: dict[str, Label] | None = None

    def find(self, typed: Label) -> Label:
        """The node meant, or `typed` itself if there is none."""
        if typed in self.index:
            return typed
        if self._by_text is None:
            self._by_text = {as_seen(str(node)): node for node in self.index}
        return self._by_text.get(as_seen(str(typed)), typed)

    def require(self, typed: Label, role: str) -> Label:
        node = self.find(typed)
        if node not in self.index:
            raise InputError(f"{role} {typed!r} is not a node of the graph{nearest_names(typed, self.index)}")
        return node
