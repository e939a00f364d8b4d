"""Conditions of the user's own: functions that say by how much a part fails."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.json_documents import as_list
from biconpart.instances.variants.term import Form, Term
from biconpart.instances.variants.variant import Condition, Terms
from biconpart.instances.violation import Violation

if TYPE_CHECKING:
    from biconpart.core.conditions import PartTest
    from biconpart.instances.instance import Instance, Label
    from biconpart.instances.solver_conditions import Buses
    from biconpart.instances.spur_trees import SpurTrees
    from biconpart.instances.variants.variant import Parts

from collections.abc import Sequence
from functools import partial

from biconpart.instances.functions import Function
from biconpart.instances.named_conditions import (
    MissingConditionError,
    Named,
    excess_of,
    full_name,
    last_word,
    without_hash,
)


class Functions(tuple[Function, ...]):
    def __repr__(self) -> str:
        """By their names, since an address would give a new fingerprint each time."""
        return repr([full_name(function) for function in self])


class OwnConditions(Condition):
    """A function gets a part's nodes in the order of the instance, so that its sums always round alike."""

    name = "conditions"
    noun = "a condition of your own"
    version = 5
    suffix = "-{}"
    terms = (
        Term(
            "conditions",
            Form.REPEATED,
            "MODULE:FUNCTION",
            "Your own function of a root and its nodes, which says by how much a part fails; repeatable.",
            own_flag="--condition",
            from_flag=lambda paths: [] if paths == ["none"] else paths,
            to_json=lambda functions: [full_name(function) for function in functions],
            from_json=lambda names: [Named(str(name)) for name in as_list(names, "conditions")],
        ),
    )
    ruled_out = "beyond a condition of your own"
    holds_back = "a condition of your own"
    needs_every_link = True

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        given = () if terms["conditions"] is None else terms["conditions"]
        is_one = isinstance(given, str) or not isinstance(given, Iterable)
        functions = Functions(map(_checked, [given] if is_one else given))
        if functions and instance.parts and instance.spurs:
            # Each node of a spur could be the root, and only a call for each could tell them apart.
            raise InputError("--condition does not go with --parts and --spurs at once")
        return {"conditions": functions or None}

    def relabelled(self, instance: Instance, new: Mapping[Label, Label]) -> Terms:
        if all(old is label for old, label in new.items()):
            return {}
        old = {label: node for node, label in new.items()}
        return {
            "conditions": [
                Named(full_name(own), partial(_in_old_labels, own, old)) for own in _each(instance)
            ]
        }

    def in_words(self, instance: Instance) -> str:
        return "pass " + " and ".join(map(_plain_name, _each(instance)))

    def in_a_name(self, value: Any) -> str:
        return "".join(f"-{last_word(full_name(function))}" for function in value)

    def violations(self, instance: Instance, parts: Parts) -> Iterator[Violation]:
        for root, nodes in parts.items():
            ordered = tuple(instance.nodes[place] for place in sorted(map(instance.index.__getitem__, nodes)))
            for function in _each(instance):
                if excess := excess_of(function, _head(instance, nodes, root), ordered):
                    message = f"the part of root {root!r} fails {_plain_name(function)} by {excess:g}"
                    yield Violation("condition", message, root)
                    break

    def on_spurs(self, instance: Instance, spurs: SpurTrees) -> None:
        """Only a root's own spurs can be judged beforehand. Others may fail alone, and pass in a part."""
        trees: dict[int, list[Label]] = {spurs.hub[root]: [] for root in spurs.roots}
        for node, hub in zip(instance.nodes, spurs.hub.tolist(), strict=True):
            if hub in trees:
                trees[hub].append(node)
        for hub, nodes in trees.items():
            if (
                len(nodes) > 1
                and not spurs.fails[hub]
                and instance.exact_weight(nodes) <= instance.limit_of(nodes)
            ):
                head = _head(instance, nodes, nodes[0])
                spurs.fails[hub] = any(
                    excess_of(function, head, tuple(nodes)) for function in _each(instance)
                )

    def tests(self, instance: Instance, buses: Buses) -> list[PartTest]:
        import numpy as np

        from biconpart.core.excess.question import Question

        labels = np.fromiter(instance.nodes, object, len(instance.nodes))
        roots = {buses.folding.place(head): head for head in buses.folding.heads} or instance.nodes

        def ask(function: Function, root: int, nodes: Any) -> float:
            return excess_of(function, roots[root], tuple(labels[nodes].tolist()))

        return [
            Question(partial(ask, function), buses.of_each_node, buses.graph, buses.caller)
            for function in _each(instance)
        ]


def _each(instance: Instance) -> Sequence[Function]:
    return instance.conditions or ()


def _plain_name(function: Function) -> str:
    return without_hash(full_name(function))


def _checked(given: object) -> Function:
    function = Named.found(given) if isinstance(given, str) else given
    if isinstance(function, Named) and function.function is None:
        raise MissingConditionError(function.name, "instance file")
    if not callable(function.function if isinstance(function, Named) else function):
        raise InputError(f"a condition is a function of a root and its nodes, which {given!r:.60} is not")
    return function  # type: ignore[return-value]


def _head(instance: Instance, nodes: Sequence[Label], root: Label) -> Label:
    """Of given roots that share a part, the first with the largest limit, as a result names that part."""
    if not instance.spurs:
        return instance.nodes[instance.index[root]]
    members = set(nodes)
    return max((own for own in instance.roots if own in members), key=lambda own: instance.limit_of([own]))


def _in_old_labels(
    function: Function, old: Mapping[Label, Label], root: Label, nodes: Sequence[Label]
) -> Any:
    return function(old[root], tuple(old[node] for node in nodes))
