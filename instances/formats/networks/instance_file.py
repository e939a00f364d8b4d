"""Our own instance files."""

import difflib
import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from biconpart.instances.coordinates import require_coordinates
from biconpart.instances.equipment import LIVE, TIE, Equipment
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import Column, by_heading
from biconpart.instances.formats.network import Network
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.stored.circuits import circuits_from_json
from biconpart.instances.formats.stored.versions import INSTANCE_FORMAT, require_format, terms_from_json
from biconpart.instances.formats.text.json_documents import json_label, listed
from biconpart.instances.instance import Label, as_points
from biconpart.instances.links import IndexedEdges, indexed_edges
from biconpart.instances.variants import VARIANTS
from biconpart.instances.variants.term import Stored

KEYS = frozenset(
    "format version name max_size capacities optimum roots nodes edges weights positions "
    "some_positions coordinates ties unlimited unit".split()
)
# Each with the first version that has it.
LATER_KEYS = {key: variant.version for variant in VARIANTS for key in variant.file_keys}


def read(source: Source) -> Network:
    document = source.json
    if "format" not in document:
        raise InputError(
            "the JSON is neither an instance file, which has a 'format', nor node-link data, "
            "whose 'nodes' are objects; save the graph as GraphML, or its links as a CSV"
        )
    require_format(document, INSTANCE_FORMAT)
    later = [key for key, version in LATER_KEYS.items() if version <= document["version"]]
    for key in sorted(document.keys() - KEYS - set(later)):
        if meant := difflib.get_close_matches(key.casefold(), {*KEYS, *later} - document.keys(), 1, 0.8):
            raise InputError(f"its key {key!r} is not known; call it {meant[0]!r}, or remove it")
        if version := LATER_KEYS.get(key):
            raise InputError(f"its key {key!r} needs the version {version}; set that, or remove the key")
        warn(f"the instance file's {key!r} is not used")
    labels: list[Label] = [json_label(node) for node in listed(document, "nodes")]
    index = {node: place for place, node in enumerate(labels)}
    edges = listed(document, "edges")
    if not all(isinstance(edge, list) for edge in edges):
        raise InputError("every edge must be a pair of nodes")
    links = indexed_edges(edges, index, multigraph=True)
    equipment = None
    if document.get("ties") is not None:
        equipment = Equipment.of(links.pairs, state=_states(links, listed(document, "ties"), index))
    if "circuits" in later and document.get("circuits") is not None:
        equipment = circuits_from_json(listed(document, "circuits"), index)
        if not equipment.in_use().covers(links.pairs):
            raise InputError("'circuits' and 'edges' must join the same pairs of nodes")
        links = IndexedEdges(equipment.ends, reverse="parallel")
    # A stored instance has the ratings that it names, and never those of a default.
    terms = {"ratings": None} | terms_from_json(document, Stored.EVERYWHERE)
    terms |= {key: document[key] for key in ("max_size", "name", "optimum") if document.get(key) is not None}
    terms |= terms_from_json(document, Stored.WITH_THE_INSTANCE)
    if "roots" in document:
        terms["roots"] = [json_label(root) for root in listed(document, "roots")]
    require_coordinates(document.get("coordinates"))
    columns = by_heading(_columns(document, labels, terms.get("roots") or []))
    return Network(labels, links, columns, {}, equipment, document.get("coordinates"), terms)


def _columns(document: dict[str, Any], nodes: list[Label], roots: list[Label]) -> Iterator[Column]:
    unit = str(document.get("unit") or "")
    if document.get("weights") is not None:
        yield Column("weight", _entries(document, "weights", len(nodes)), unit)
    capacities = {}
    if document.get("capacities") is not None:
        capacities = dict(zip(roots, _entries(document, "capacities", len(roots)), strict=True))
    if document.get("unlimited") is not None:
        capacities |= dict.fromkeys(map(json_label, listed(document, "unlimited")), math.inf)
    if capacities:
        yield Column("capacity", [capacities.get(node) for node in nodes])
    if (positions := document.get("positions", document.get("some_positions"))) is not None:
        points = as_points(positions)
        if points is None or len(points) != len(nodes):
            raise InputError("'positions' must hold one pair of finite numbers for each node")
        yield Column("pos", positions)


def _entries(document: dict[str, Any], key: str, count: int) -> list[Any]:
    if len(values := listed(document, key)) != count:
        raise InputError(f"{key!r} has {len(values)} entries, where {count} are needed")
    return values


def _states(links: IndexedEdges, ties: list[Any], index: dict[Label, int]) -> list[int]:
    left, states = Counter(map(frozenset, indexed_edges(ties, index).pairs.tolist())), []
    for ends in map(frozenset, links.pairs.tolist()):
        left[ends] -= 1
        states.append(TIE if left[ends] >= 0 else LIVE)
    return states
