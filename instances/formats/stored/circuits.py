"""The `circuits` of an instance file with ratings."""

import math
from typing import Any

from biconpart.instances.equipment import LIVE, TIE, Equipment
from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.json_documents import json_label
from biconpart.instances.instance import Instance, Label
from biconpart.instances.links import indexed_edges


def circuits_for_json(instance: Instance) -> list[dict[str, Any]]:
    circuits, entries = instance.rated_circuits, []
    for circuit, ends in enumerate(circuits.ends.tolist()):
        entry: dict[str, Any] = {"ends": [json_label(instance.nodes[end]) for end in ends]}
        entry["reactance"] = float(circuits.reactance[circuit])
        if math.isfinite(circuits.rating[circuit]):
            entry["rating"] = float(circuits.rating[circuit])
        if circuits.name(circuit):
            entry["name"] = circuits.name(circuit)
        if circuits.state[circuit] == TIE:
            entry["tie"] = True
        entries.append(entry)
    return entries


def circuits_from_json(entries: list[Any], index: dict[Label, int]) -> Equipment:
    if not all(isinstance(entry, dict) and isinstance(entry.get("ends"), list) for entry in entries):
        raise InputError("each entry of 'circuits' must be an object whose 'ends' are a pair of nodes")
    reactances = [entry.get("reactance") for entry in entries]
    ratings = [entry.get("rating") or 0 for entry in entries]
    if not all(type(number) in (int, float) and abs(number) < 1e300 for number in reactances + ratings):
        raise InputError("each entry of 'circuits' needs a 'reactance', and that and a 'rating' are numbers")
    return Equipment.of(
        indexed_edges((entry["ends"] for entry in entries), index).pairs,
        key=[str(entry.get("name", "")) for entry in entries],
        state=[TIE if entry.get("tie") is True else LIVE for entry in entries],
    ).rated(reactances, ratings)
