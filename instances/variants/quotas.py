"""Quotas: a limit, in each part, to the sum of a column beside the weights, such as customers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from biconpart.instances.amounts import Number, amount, amounts_of, as_written
from biconpart.instances.errors import InputError
from biconpart.instances.variants.term import Form, Stored, Term
from biconpart.instances.variants.variant import Condition, Terms
from biconpart.instances.violation import Violation

if TYPE_CHECKING:
    from biconpart.core.conditions import PartTest
    from biconpart.instances.instance import Instance, Label
    from biconpart.instances.node_data import NodeData
    from biconpart.instances.solver_conditions import Buses
    from biconpart.instances.spur_trees import SpurTrees
    from biconpart.instances.variants.variant import Parts

from fractions import Fraction

from biconpart.instances.amounts import exact_sum, plain
from biconpart.instances.errors import warn


def _from_flags(texts: list[str]) -> dict[str, Number]:
    from biconpart.instances.formats.text.numbers import plain_number

    quotas: dict[str, Number] = {}
    for text in [] if texts == ["none"] else texts:
        name, _, most = (word.strip() for word in text.rpartition("="))
        if name in quotas:
            raise InputError(f"--quota names {name!r} twice")
        try:
            quotas[name] = plain_number(most if name else "")
        except ValueError:
            raise InputError(f"--quota takes NAME=AMOUNT, such as customers=500, and not {text!r}") from None
    return quotas


class Quotas(Condition):
    """`quotas` has the most of each name, and `amounts` has how much of it each node has."""

    name = "quotas"
    noun = "quotas"
    version = 5
    terms = (
        Term(
            "quotas",
            Form.REPEATED,
            "NAME=AMOUNT",
            "The most that a column may add up to in one part; repeatable.",
            own_flag="--quota",
            from_flag=_from_flags,
        ),
        Term("amounts", stored=Stored.WITH_THE_INSTANCE),
    )
    excludes: ClassVar[Mapping[str, str]] = {}
    ruled_out = "beyond a quota"
    holds_back = "a quota"

    def headings(self, terms: Terms) -> list[str]:
        quotas = terms.get("quotas")
        return [name for name in quotas if isinstance(name, str)] if isinstance(quotas, Mapping) else []

    def looked_up(self, terms: Terms, data: NodeData) -> Terms:
        known = _by_name("amounts", terms.get("amounts"))
        return {"amounts": {name: data.counts(name, known.get(name)) for name in self.headings(terms)}}

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        quotas, amounts = _by_name("quotas", terms["quotas"]), _by_name("amounts", terms["amounts"])
        if not quotas:
            return {"quotas": None, "amounts": None}
        return {
            "quotas": {name: amount(f"the quota of {name!r}", quotas[name]) for name in sorted(quotas)},
            "amounts": {name: _of_each_node(instance, name, amounts.get(name)) for name in sorted(quotas)},
        }

    def relabelled(self, instance: Instance, new: Mapping[Label, Label]) -> Terms:
        places = [instance.index[node] for node in new]
        return {"amounts": {name: [own[place] for place in places] for name, own, _ in _each(instance)}}

    def in_words(self, instance: Instance) -> str:
        return "hold at most " + " and ".join(f"{most} of {name}" for name, _, most in _each(instance))

    def violations(self, instance: Instance, parts: Parts) -> Iterator[Violation]:
        for name, amounts, most in _each(instance):
            for root, nodes in parts.items():
                total = exact_sum(amounts[instance.index[node]] for node in nodes)
                if total > as_written(most):
                    message = (
                        f"the part of root {root!r} has {plain(total)} of {name!r}, over the quota of {most}"
                    )
                    yield Violation("quota", message, root)

    def on_spurs(self, instance: Instance, spurs: SpurTrees) -> None:
        stems = [stem for _, stem in spurs.links]
        for _, amounts, most in _each(instance):
            *steps, allowed = _in_whole_steps([*amounts, most])
            totals = spurs.summed(steps)
            spurs.fails[[stem for stem in stems if totals[stem] > allowed]] = True

    def on_sites(self, instance: Instance, spurs: SpurTrees) -> None:
        self.on_spurs(instance, spurs)
        spurs.may_feed &= ~spurs.fails[spurs.hub]

    def tests(self, instance: Instance, buses: Buses) -> list[PartTest]:
        from biconpart.core.excess.quota import Quota

        quotas = []
        for _, amounts, most in _each(instance):
            *steps, allowed = _in_whole_steps([*amounts, most])
            quotas.append(Quota.of(steps, buses.of_each_node, buses.graph.size, allowed))
        return [quota for quota in quotas if quota.can_bind(buses.graph)]


def _each(instance: Instance) -> Iterator[tuple[str, tuple[Number, ...], Number]]:
    """The name, the amounts and the most of each quota."""
    for name, amounts in (instance.amounts or {}).items():
        yield name, amounts, (instance.quotas or {})[name]


def _by_name(keyword: str, given: Any) -> Mapping[str, Any]:
    if given is not None and not (
        isinstance(given, Mapping) and all(isinstance(name, str) for name in given)
    ):
        raise InputError(f"{keyword} must be a mapping from names, as in quotas={{'customers': 500}}")
    return given or {}


def _of_each_node(instance: Instance, name: str, given: Any) -> tuple[Number, ...]:
    """True counts as 1, and a node with no amount has none of it."""
    import numpy as np

    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(
            f"the instance has no amounts of {name!r}; give the quota where the graph or file is read, "
            f"or add amounts={{{name!r}: ...}} with a number for each node"
        )
    if isinstance(given, Mapping):
        instance.known("node", given or instance.nodes[:1])
        given = map(given.get, instance.nodes)
    cells = [int(cell) if isinstance(cell, bool | np.bool_) else cell for cell in given]
    blanks = [node for node, cell in zip(instance.nodes, cells, strict=False) if _is_blank(cell)]
    filled = [0 if _is_blank(cell) else cell for cell in cells]
    amounts = amounts_of(f"amount of {name!r}", filled, "node", instance.nodes)
    are_marks = set(amounts) <= {0, 1}  # those are left blank on purpose, and a figure may not be
    if blanks and not are_marks:
        warn(f"{len(blanks)} node(s), such as {blanks[0]!r}, have no {name!r}, which counts as 0")
    return amounts


def _is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


def _in_whole_steps(numbers: list[Number]) -> list[int]:
    """Exactly as they were written, however many digits that takes."""
    fractions = {number: Fraction(str(number)) for number in set(numbers)}
    per_unit = math.lcm(*(fraction.denominator for fraction in fractions.values()))
    steps = {number: int(fraction * per_unit) for number, fraction in fractions.items()}
    return [steps[number] for number in numbers]
