"""New links: links that could be built, each at a cost that comes off the objective."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from biconpart.instances.amounts import Number, amount
from biconpart.instances.errors import InputError, nearest_names
from biconpart.instances.formats.text.json_documents import as_list, json_label
from biconpart.instances.variants.term import Form, Stored, Term
from biconpart.instances.variants.variant import Kind, Terms, Variant

if TYPE_CHECKING:
    from biconpart.instances.instance import Instance, Label
    from biconpart.instances.node_data import NodeData


class NewLinks(Variant):
    """Solvers get a weightless node of negative value on each."""

    name = "new_links"
    noun = "new links"
    kind = Kind.OBJECTIVE
    version = 3
    terms = (
        Term(
            "new_links",
            Form.FILE,
            "FILE",
            "A table of links that could be built, with a column 'cost'.",
            stored=Stored.WITH_THE_INSTANCE,
            to_json=lambda offers: [
                (json_label(one), json_label(other), cost) for one, other, cost in offers
            ],
            from_json=lambda offers: as_list(offers, "new_links"),
        ),
    )

    def looked_up(self, terms: Terms, data: NodeData) -> Terms:
        return {"new_links": data.offers(terms.get("new_links"))}

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        offers = () if terms["new_links"] is None else terms["new_links"]
        if isinstance(offers, str) or not isinstance(offers, Iterable):
            raise InputError(f"new links must be a list of two nodes and a cost each, not {offers!r}")
        return {"new_links": tuple(_checked(offer, instance.index) for offer in offers)}

    def relabelled(self, instance: Instance, new: Mapping[Label, Label]) -> Terms:
        offers = (offer for offer in instance.new_links if offer[0] in new and offer[1] in new)
        return {"new_links": [(new[one], new[other], cost) for one, other, cost in offers]}


def _checked(offer: Any, index: Mapping[Label, int]) -> tuple[Label, Label, Number]:
    if isinstance(offer, str) or not hasattr(offer, "__len__") or len(offer) != 3:
        raise InputError(f"a new link needs two nodes and a cost, which {offer!r} does not have")
    one, other, cost = offer
    for end in (one, other):
        if not isinstance(end, Hashable) or end not in index:
            raise InputError(f"a new link ends at {end!r}, which is not a node{nearest_names(end, index)}")
    if one == other:
        raise InputError(f"a new link joins {one!r} to itself")
    return one, other, amount(f"the cost of the new link from {one!r} to {other!r}", cost)
