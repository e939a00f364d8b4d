"""GraphML, read as a stream: a million links never become a tree of elements."""

from xml.parsers import expat

from biconpart.instances.coordinates import named_by
from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import Column, by_heading
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.node_names import doubt_names
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.xml_documents import NO_ENTITIES
from biconpart.instances.instance import Label
from biconpart.instances.links import indexed_edges

OWNERS = ("graph", "node", "edge", "port")  # the elements that data can belong to


def read(source: Source) -> Network:
    source.require_xml_root("graphml", "GraphML")
    return read_graphml(source.text, source.options)


def read_graphml(text: str, options: ReadOptions) -> Network:
    reader = _Reader()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text.append
    parser.EntityDeclHandler = _refuse_entity
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(f"it is not valid XML: {error}") from None
    except KeyError as error:
        raise InputError(f"line {parser.CurrentLineNumber}: an element lacks its {error.args[0]!r}") from None
    return reader.network(options)


def _refuse_entity(*_: object) -> None:
    raise InputError(NO_ENTITIES)


class _Reader:
    def __init__(self) -> None:
        self.text: list[str] = []
        self._index: dict[Label, int] = {}
        self._declared: set[Label] = set()
        self._edges: list[tuple[str, str]] = []
        self._edge_ids: list[str] = []
        self._values: dict[str, dict[str, dict[int, str]]] = {"node": {}, "edge": {}}  # by name and place
        self._coordinates: str | None = None
        self._defaults: list[tuple[str, str, str]] = []
        self._names: dict[str, str] = {}
        self._open: list[tuple[str, int]] = []
        self._key, self._key_for = "", ""
        self._graphs = self._nested = 0
        self._directed = False

    def network(self, options: ReadOptions) -> Network:
        index = self._index
        if not index:
            raise InputError("the file holds no GraphML nodes")
        if undeclared := [node for node in index if node not in self._declared]:
            warn(f"{len(undeclared)} node(s) that only links name were added, such as {undeclared[0]!r}")
            doubt_names(list(index), self._declared, options)
        if self._nested:
            warn(f"{self._nested} nested graph(s) were merged in; a node that holds one is a plain node")
        edges = indexed_edges(self._edges, index, self._directed, multigraph=True)
        return Network(
            list(index),
            edges,
            self._columns("node", len(index)),
            self._columns("edge", len(self._edges)),
            Equipment.of(edges.pairs, key=self._edge_ids),
            self._coordinates,
        )

    def _columns(self, kind: str, count: int) -> dict[str, Column]:
        defaults = {name: default for owner, name, default in self._defaults if owner in (kind, "all")}
        columns = []
        for name in defaults | self._values[kind]:
            values, default = self._values[kind].get(name, {}), defaults.get(name)
            columns.append(Column(name, [values.get(place) or default for place in range(count)]))
        return by_heading(column for column in columns if any(column.cells))

    def start(self, tag: str, fields: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.text.clear()
        place = -1
        if tag == "edge":
            place = len(self._edges)
            self._edges.append((fields["source"], fields["target"]))
            self._edge_ids.append(fields.get("id", ""))
            self._index.setdefault(fields["source"], len(self._index))
            self._index.setdefault(fields["target"], len(self._index))
            self._directed |= fields.get("directed") == "true"
        elif tag == "node":
            if fields["id"] in self._declared:
                warn(f"the node {fields['id']!r} is declared twice, and counts once")
            self._declared.add(fields["id"])
            place = self._index.setdefault(fields["id"], len(self._index))
        elif tag == "data":
            self._key = self._names.get(fields["key"], fields["key"])
        elif tag == "key":
            self._key = self._names[fields["id"]] = fields.get("attr.name", fields["id"])
            self._key_for = fields.get("for", "all")
        elif tag == "graph":
            self._start_graph(fields)
        elif tag == "Geometry" and self._owner[0] == "node":  # yEd
            for axis in fields.keys() & {"x", "y"}:
                self._values["node"].setdefault(axis, {})[self._owner[1]] = fields[axis]
        elif tag == "hyperedge":
            raise InputError(
                "hyperedges are not links between two nodes; replace each with a node and its links"
            )
        elif tag == "locator":
            raise InputError("part of the graph is in another file; save it as one")
        if tag in OWNERS:
            self._open.append((tag, place))

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in OWNERS:
            self._open.pop()
        elif tag == "default":
            self._defaults.append((self._key_for, self._key, "".join(self.text).strip()))
        elif tag in ("data", "NodeLabel"):
            name, (kind, place) = self._key if tag == "data" else "label", self._owner
            value = "".join(self.text).strip()
            if kind == "graph" and name.casefold() == "crs":
                self._coordinates = named_by(value)
            elif kind in self._values:
                self._values[kind].setdefault(name, {})[place] = value

    @property
    def _owner(self) -> tuple[str, int]:
        return self._open[-1] if self._open else ("", -1)

    def _start_graph(self, fields: dict[str, str]) -> None:
        self._directed |= fields.get("edgedefault") == "directed"
        self._nested += bool(self._open)
        self._graphs += not self._open
        if self._graphs > 1:
            raise InputError("it holds more than one graph; save the one that you want in a file of its own")
