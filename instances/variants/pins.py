"""Pins: a node that only one root may have."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from biconpart.instances.errors import InputError, nearest_names
from biconpart.instances.formats.text.json_documents import as_list, json_label
from biconpart.instances.variants.term import Form, Term
from biconpart.instances.variants.variant import Condition, Terms
from biconpart.instances.violation import Violation

if TYPE_CHECKING:
    from biconpart.core.conditions import PartTest
    from biconpart.instances.instance import Instance, Label
    from biconpart.instances.node_data import NodeData
    from biconpart.instances.solver_conditions import Buses
    from biconpart.instances.spur_trees import SpurTrees
    from biconpart.instances.variants.variant import Parts


def _from_pairs(pins: Any) -> dict[Label, Label]:
    if not all(isinstance(pin, list) and len(pin) == 2 for pin in as_list(pins, "pins")):
        raise InputError("each entry of 'pins' must be a node and its root")
    return {json_label(node): json_label(root) for node, root in pins}


class Pins(Condition):
    name = "pins"
    noun = "pins"
    version = 4
    terms = (
        Term(
            "pins",
            Form.COLUMN,
            "NAME",
            "A column with the only root that may have a node, for some.",
            # As pairs, since JSON would make text of a key that is a number.
            to_json=lambda pins: [list(map(json_label, pin)) for pin in pins.items()],
            from_json=_from_pairs,
        ),
    )
    excludes: ClassVar[Mapping[str, str]] = {
        "parts": "--parts, since it needs given roots",
        **Condition.excludes,
    }
    ruled_out = "cut off by pins"

    def looked_up(self, terms: Terms, data: NodeData) -> Terms:
        return {"pins": data.other_nodes(terms.get("pins"))}

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        """In the order of the nodes. Only with spurs can one root be in the part of another."""
        pins, index = {} if terms["pins"] is None else terms["pins"], instance.index
        if not isinstance(pins, Mapping):
            raise InputError(f"pins must be a mapping from nodes to their roots, not {pins!r}")
        roots = {root: root for root in instance.roots}
        checked = {}
        for node, root in pins.items():
            if node not in index:
                raise InputError(f"{node!r} is pinned, but is not a node{nearest_names(node, index)}")
            if root is None:
                continue
            if not isinstance(root, Hashable) or root not in roots:
                hint = nearest_names(root, roots)
                raise InputError(f"node {node!r} is pinned to {root!r}, which is not a root{hint}")
            if node in roots and node != root and not instance.spurs:
                raise InputError(f"root {node!r} is pinned to {root!r}, but a root is always in its own part")
            checked[node] = roots[root]
        return {"pins": {node: checked[node] for node in index if node in checked} if checked else None}

    def relabelled(self, instance: Instance, new: Mapping[Label, Label]) -> Terms:
        pins = (pin for pin in (instance.pins or {}).items() if pin[0] in new and pin[1] in new)
        return {"pins": {new[node]: new[root] for node, root in pins}}

    def in_words(self, instance: Instance) -> str:
        return f"heed {len(instance.pins or ())} pin(s)"

    def violations(self, instance: Instance, parts: Parts) -> Iterator[Violation]:
        pins = instance.pins or {}
        for root, nodes in parts.items():
            members = set(nodes)
            for node in nodes:
                if pins.get(node, root) not in members:
                    message = (
                        f"node {node!r} is pinned to root {pins[node]!r}, but is in the part of root {root!r}"
                    )
                    yield Violation("pin", message, root, node)

    def on_spurs(self, instance: Instance, spurs: SpurTrees) -> None:
        index, hub = instance.index, spurs.hub
        holder = {hub[root]: hub[root] for root in spurs.roots}
        for node, root in (instance.pins or {}).items():
            pinned, wanted = hub[index[node]], hub[index[root]]
            if holder.setdefault(pinned, wanted) != wanted:
                spurs.fails[pinned] = True

    def tests(self, instance: Instance, buses: Buses) -> list[PartTest]:
        """None is needed: solvers keep `Conditions.pins` node by node."""
        return []
