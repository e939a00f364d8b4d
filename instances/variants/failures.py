"""The failure rule: whether a part must survive the loss of a node, or only that of a link."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from biconpart.instances.errors import InputError
from biconpart.instances.variants.term import Form, Term
from biconpart.instances.variants.variant import Terms, Variant

if TYPE_CHECKING:
    from biconpart.instances.instance import Instance


class Failures(Variant):
    """Solvers get it as `Problem.rule`, with a weightless node beside each double circuit."""

    name = "survive"
    noun = "the link rule"
    version = 2
    suffix = "-link"
    terms = (
        Term(
            "survive",
            Form.WORD,
            "node|link",
            "What a part must survive the loss of.  [default: node]",
            usual="node",
        ),
    )

    @property
    def flag(self) -> str:
        return "--survive link"

    def is_on(self, value: Any) -> bool:
        return bool(value == "link")

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        if terms["survive"] not in ("node", "link"):
            raise InputError(f"--survive takes node or link, not {terms['survive']!r}")
        return {"survive": terms["survive"]}

    def in_words(self, instance: Instance) -> str:
        doubles = f" ({len(instance.doubles)} double circuits)" if self.is_in(instance) else ""
        return f"survive the loss of a {instance.survive}{doubles}"
