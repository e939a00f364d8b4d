"""Values: what a covered node is worth, where that is not its weight."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from biconpart.instances.amounts import Number, amount, amounts_of, as_written
from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.json_documents import as_list
from biconpart.instances.variants.term import Form, Stored, Term
from biconpart.instances.variants.variant import Kind, Terms, Variant

if TYPE_CHECKING:
    from biconpart.instances.instance import Instance, Label
    from biconpart.instances.node_data import NodeData

from decimal import localcontext


class Values(Variant):
    """Solvers get them as `Problem.own_values`."""

    name = "values"
    noun = "values"
    kind = Kind.OBJECTIVE
    version = 3
    terms = (
        Term(
            "values",
            Form.COLUMN,
            "NAME",
            "The column or attribute of what nodes are worth.",
            stored=Stored.WITH_THE_INSTANCE,
            from_json=lambda values: as_list(values, "values"),
        ),
        Term(
            "priorities",
            Form.COLUMN,
            "NAME",
            "A column by which weight is multiplied to give value; else 1.",
            stored=Stored.NOWHERE,
        ),
    )

    def looked_up(self, terms: Terms, data: NodeData) -> Terms:
        return {keyword: data.numbers(terms.get(keyword)) for keyword in ("values", "priorities")}

    def outdated_by(self, changes: Terms) -> tuple[str, ...]:
        return ("values",) if "priorities" in changes else ()

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        values, priorities = terms["values"], terms["priorities"]
        if values is not None and priorities is not None:
            raise InputError("give --values or --priorities, not both")
        if isinstance(values, str) or isinstance(priorities, str):
            raise InputError(
                "an Instance has no attributes to name; give a number for each node, or a mapping"
            )
        if priorities is not None:
            return {"values": _times_the_weights(instance, priorities)}
        return {"values": None if values is None else amounts_of("value", values, "node", instance.nodes)}

    def relabelled(self, instance: Instance, new: Mapping[Label, Label]) -> Terms:
        return {"values": [instance.value(node) for node in new]}


def _times_the_weights(instance: Instance, priorities: Any) -> tuple[Number, ...]:
    nodes = instance.nodes
    if isinstance(priorities, Mapping):
        instance.known("node", priorities or nodes[:1])
        priorities = [priorities.get(node) for node in nodes]
    factors = amounts_of(
        "priority", [1 if factor is None else factor for factor in priorities], "node", nodes
    )
    with localcontext(prec=500):
        pairs = zip(nodes, factors, strict=True)
        return tuple(
            amount("a value", as_written(instance.weight(node)) * as_written(factor))
            for node, factor in pairs
        )
