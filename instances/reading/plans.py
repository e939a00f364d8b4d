"""Reads a plan: our own files, also after a spreadsheet, pandas or a GIS has saved them again."""

from collections.abc import Iterable
from dataclasses import replace

from biconpart.instances.errors import InputError
from biconpart.instances.formats.labels import Labels
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.networks.graphml import read_graphml
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.stored.solutions import StoredSolution, solution_from_json
from biconpart.instances.formats.text.cells import unguard
from biconpart.instances.formats.text.files import PathLike, blaming
from biconpart.instances.formats.text.json_documents import json_label, parse_json
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.formats.text.numbers import plain_number
from biconpart.instances.formats.text.rows import HEADER_ROWS, Rows
from biconpart.instances.instance import Instance, Label
from biconpart.instances.reading.foreign import refuse_foreign_bytes

NO_PART = ("nan", "NaN", "NULL", "<NA>", "#N/A")  # as pandas, a GIS and a spreadsheet may write an empty cell


def read_solution(path: PathLike, instance: Instance | None = None) -> StoredSolution:
    """Read JSON, GraphML, a table or a layer.

    With `instance`, text such as "12" becomes the node that it names.
    """
    with blaming(path):
        source = Source(path, ReadOptions())
        refuse_foreign_bytes(source)
        opening = source.head.lstrip()[:1]
        if source.book:
            stored = _from_tables([source.book.rows(name) for name in source.book.names])
        elif source.is_geojson or not (opening in ("{", "[", "<") or source.ending == ".json"):
            stored = _from_tables([source.rows])
        else:
            stored = _from_graphml(source.text) if opening == "<" else solution_from_json(source.text)
    return stored if instance is None else in_labels_of(stored, Labels(instance.nodes))


def in_labels_of(stored: StoredSolution, labels: Labels) -> StoredSolution:
    find = labels.find_edited
    parts: dict[Label, tuple[Label, ...]] = {}
    for root, nodes in stored.parts.items():
        if find(root) in labels.index or root not in NO_PART:
            parts[find(root)] = (*parts.get(find(root), ()), *map(find, nodes))
    return replace(stored, parts=parts, built=[(find(one), find(other)) for one, other in stored.built])


def _from_tables(tables: list[Rows]) -> StoredSolution:
    """The nodes are in the first table that has them. A map keeps its new links as lines, in any."""
    records = [_records(rows) for rows in tables]
    nodes = next((own for own in records if own and {"node", "part"} <= own[0].keys()), None)
    if nodes is None:
        raise InputError("it is not a solution: a table needs the columns 'node' and 'part'")
    parts = _grouped(
        [(record["node"], record["part"]) for record in nodes if record["node"] and record["part"]]
    )
    built = _built((record["node"], record.get("built", "")) for record in nodes)
    for record in (record for own in records for record in own):
        if record.get("action") == "build" and record.get("from") and record.get("to"):
            built.append((record["from"], record["to"]))
    return StoredSolution(parts, built=built)


def _records(rows: Rows) -> list[dict[str, str]]:
    """The rows below a header with 'node' and 'part', or else with 'action'."""
    for number, header in enumerate(rows.cells[:HEADER_ROWS]):
        names = [plain_name(cell) for cell in header]
        if {"node", "part"} <= set(names) or "action" in names:
            rows.require_values([names.index(name) for name in ("node", "part") if name in names])
            body = (row for row in rows.cells[number + 1 :] if row != header)
            empty = dict.fromkeys(names, "")
            # Of two columns with one name, the first counts.
            records = [
                empty | dict(reversed(list(zip(names, map(unguard, row), strict=False)))) for row in body
            ]
            return records or [empty]
    return []


def _built(cells: Iterable[tuple[Label, str]]) -> list[tuple[Label, Label]]:
    """Each cell is a JSON list of the nodes to which new links go."""
    built: list[tuple[Label, Label]] = []
    for node, cell in cells:
        if cell and not cell.startswith("["):
            raise InputError(
                f"what is built at {node!r} must be a list of names in brackets and double quotes"
            )
        built += [(node, json_label(other)) for other in parse_json(f'{{"built": {cell or []}}}')["built"]]
    return built


def _from_graphml(text: str) -> StoredSolution:
    network = read_graphml(text, ReadOptions())
    if "part" not in network.node_columns:
        raise InputError("no node has the attribute 'part'")

    def given(heading: str) -> list[tuple[Label, str]]:
        cells = network.node_columns[heading].cells if heading in network.node_columns else ()
        return [(node, cell) for node, cell in zip(network.nodes, cells, strict=False) if cell]

    try:
        limits = {node: plain_number(limit) for node, limit in given("capacity")}
    except ValueError:
        raise InputError("a 'capacity' is not a number") from None
    return StoredSolution(_grouped(given("part")), limits=limits, built=_built(given("built")))


def _grouped(pairs: Iterable[tuple[Label, Label]]) -> dict[Label, tuple[Label, ...]]:
    parts: dict[Label, list[Label]] = {}
    for node, root in pairs:
        parts.setdefault(root, []).append(node)
    return {root: tuple(nodes) for root, nodes in parts.items()}
