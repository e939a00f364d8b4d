"""Roots that the solver chooses: at most so many, from all nodes or from some candidates."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from biconpart.instances.errors import require_whole
from biconpart.instances.formats.text.json_documents import as_list, json_label
from biconpart.instances.variants.term import Form, Term
from biconpart.instances.variants.variant import Terms, Variant

if TYPE_CHECKING:
    from biconpart.instances.instance import Instance, Label
    from biconpart.instances.node_data import NodeData


class ChosenRoots(Variant):
    """Solvers get them as `Problem.candidates`."""

    name = "parts"
    noun = "roots that the solver chooses"
    version = 2
    terms = (
        # A solution file has a key "parts" already.
        Term("parts", Form.WHOLE, "K", "Let the solver choose up to K roots.", own_key="max_parts"),
        Term(
            "candidates",
            Form.NODES,
            "A,B,C",
            "The nodes that --parts may choose.",
            to_json=lambda nodes: list(map(json_label, nodes)),
            from_json=lambda nodes: list(map(json_label, as_list(nodes, "candidates"))),
        ),
    )

    def looked_up(self, terms: Terms, data: NodeData) -> Terms:
        candidates = terms.get("candidates")
        if isinstance(candidates, str) or not isinstance(candidates, Iterable):
            return {}
        return {"candidates": [data.node(typed, "candidate") for typed in candidates]}

    def outdated_by(self, changes: Terms) -> tuple[str, ...]:
        names_roots = changes.get("roots") is not None or changes.get("generators") is not None
        return ("parts", "candidates") if names_roots else ()

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        parts, candidates = terms["parts"], terms["candidates"]
        if parts is not None:
            require_whole("the number of parts", parts, 1)
        return {
            "parts": None if parts is None else int(parts),
            "candidates": None if candidates is None else instance.known("candidate", candidates),
        }

    def relabelled(self, instance: Instance, new: Mapping[Label, Label]) -> Terms:
        return {
            "candidates": instance.candidates and [new[node] for node in instance.candidates if node in new]
        }

    def in_words(self, instance: Instance) -> str:
        return f"up to {instance.parts} chosen roots"
