"""GraphML, read as a stream: a million links never become a tree of elements."""

from xml.parsers import expat

from biconpart.instances.errors import InputError
from biconpart.instances.formats.networks.network import Network
from biconpart.instances.instance import Label, indexed_edges


def read_graphml(text: str) -> Network:
    reader = _Reader()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text
    parser.EntityDeclHandler = _refuse_entity
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(f"it is not valid XML: {error}") from None
    except KeyError as error:
        raise InputError(f"line {parser.CurrentLineNumber}: an element lacks its {error.args[0]!r}") from None
    if not reader.index:
        raise InputError("the file holds no GraphML nodes")
    network = Network(list(reader.index), indexed_edges(reader.edges, reader.index, reader.directed))
    for name, default in reader.defaults.items():
        network.attributes[name] = dict.fromkeys(range(len(reader.index)), default)
    for name, node, value in reader.values:
        network.set(name, node, value)
    return network


def _refuse_entity(*_: object) -> None:
    raise InputError("XML entity declarations are refused, since they can expand without limit")


class _Reader:
    def __init__(self) -> None:
        self.index: dict[Label, int] = {}
        self.edges: list[tuple[str, str]] = []
        self.values: list[tuple[str, int, str]] = []
        self.defaults: dict[str, str] = {}
        self.directed = False
        self._names: dict[str, str] = {}
        self._node: int | None = None
        self._key: str | None = None
        self._text: list[str] = []

    def start(self, tag: str, fields: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self._text.clear()
        if tag == "edge":
            self._node = None
            self.edges.append((fields["source"], fields["target"]))
            self.index.setdefault(fields["source"], len(self.index))
            self.index.setdefault(fields["target"], len(self.index))
        elif tag == "node":
            self._node = self.index.setdefault(fields["id"], len(self.index))
        elif tag == "data":
            self._key = self._names.get(fields["key"])
        elif tag == "key":
            self._key = fields.get("attr.name") if fields.get("for", "all") in ("node", "all") else None
            if self._key:
                self._names[fields["id"]] = self._key
        elif tag == "graph":
            self.directed |= fields.get("edgedefault") == "directed"
        elif tag == "Geometry" and self._node is not None:  # yEd
            self.values += [(axis, self._node, fields[axis]) for axis in "xy" if axis in fields]
        elif tag == "hyperedge":
            raise InputError("hyperedges are not links between two nodes")

    def text(self, text: str) -> None:
        self._text.append(text)

    def end(self, tag: str) -> None:
        if tag == "edge":
            return
        tag, text = tag.rpartition(":")[2], "".join(self._text).strip()
        name = "label" if tag == "NodeLabel" else self._key if tag == "data" else None
        if name and self._node is not None:
            self.values.append((name, self._node, text))
        elif tag == "default" and self._key:
            self.defaults[self._key] = text
        elif tag == "node":
            self._node = None
