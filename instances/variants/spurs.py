"""Served spurs: a tree that hangs from a node goes with that node."""

from __future__ import annotations

from typing import TYPE_CHECKING

from biconpart.instances.errors import InputError
from biconpart.instances.variants.term import Form, Term
from biconpart.instances.variants.variant import Terms, Variant

if TYPE_CHECKING:
    from biconpart.instances.instance import Instance


class Spurs(Variant):
    """`Folding` takes them out of the graph that solvers get."""

    name = "spurs"
    noun = "spurs; a method that solve or bench calls gets an instance with them folded in"
    version = 2
    suffix = "-spurs"
    terms = (
        Term("spurs", Form.SWITCH, help="Serve each spur with the node that it hangs from.", usual=False),
    )

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        if not isinstance(terms["spurs"], bool):
            raise InputError(f"spurs must be true or false, not {terms['spurs']!r}")
        return {"spurs": terms["spurs"]}

    def in_words(self, instance: Instance) -> str:
        return "serve spurs"
