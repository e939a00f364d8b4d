"""The variants of the problem, a module each.

Flags, suite keys, the keys and versions of files, what methods take and the refusals all come from VARIANTS.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING

from biconpart.instances.errors import warn
from biconpart.instances.variants import (
    chosen_roots,
    failures,
    hops,
    new_links,
    own_conditions,
    pins,
    quotas,
    ratings,
    spurs,
    values,
    weights,
)
from biconpart.instances.variants.term import Stored
from biconpart.instances.variants.variant import Condition, Kind, Terms, Variant

if TYPE_CHECKING:
    from biconpart.instances.instance import Instance, Label
    from biconpart.instances.node_data import NodeData

# Fingerprints depend on this order, so a new variant goes last.
VARIANTS: tuple[Variant, ...] = (
    weights.Weights(),
    failures.Failures(),
    spurs.Spurs(),
    chosen_roots.ChosenRoots(),
    values.Values(),
    new_links.NewLinks(),
    ratings.Ratings(),
    hops.HopLimit(),
    pins.Pins(),
    quotas.Quotas(),
    own_conditions.OwnConditions(),
)

BY_NAME = {variant.name: variant for variant in VARIANTS}
TERMS = {term.keyword: term for variant in VARIANTS for term in variant.terms}
CONDITIONS = tuple(variant for variant in VARIANTS if isinstance(variant, Condition))
NO_CONDITIONS = {term.keyword: term.usual for variant in CONDITIONS for term in variant.terms}


def names_of(*kinds: Kind) -> tuple[str, ...]:
    return tuple(variant.name for variant in VARIANTS if variant.kind in kinds)


def variants_in(instance: Instance) -> list[Variant]:
    return [variant for variant in VARIANTS if variant.is_in(instance)]


def conditions_in(instance: Instance) -> list[Condition]:
    return [condition for condition in CONDITIONS if condition.is_in(instance)]


def not_taken(names: Collection[str], takes: Collection[str]) -> list[Variant]:
    """Conditions come first, since a grid has one by default, and weights last, since they have no flag."""
    foreign = [variant for variant in VARIANTS if variant.name in names and variant.name not in takes]
    return sorted(foreign, key=lambda variant: (variant.kind is not Kind.CONDITION, not variant.terms))


def terms_of(instance: Instance, *kinds: Kind) -> Terms:
    """The arguments that give an instance its variants of these kinds, or of all. Their names come first."""
    variants = [variant for variant in variants_in(instance) if variant.kind in (kinds or Kind)]
    terms = [term for variant in variants for term in variant.terms if term.stored is not Stored.NOWHERE]
    terms.sort(key=lambda term: term.keyword not in BY_NAME)
    return {term.keyword: value for term in terms if (value := getattr(instance, term.keyword)) is not None}


def still_valid(terms: Terms, changes: Terms) -> Terms:
    """Those of an instance's or a file's terms that outlast these changes of its arguments."""
    outdated = {keyword for variant in VARIANTS for keyword in variant.outdated_by(changes)}
    return {keyword: value for keyword, value in terms.items() if keyword not in outdated}


def looked_up(terms: Terms, data: NodeData) -> Terms:
    """With what they name in a graph or a file in place of those names."""
    for variant in VARIANTS:
        terms = terms | variant.looked_up(terms, data)
    return terms


def relabelled(instance: Instance, new: Mapping[Label, Label]) -> Terms:
    """The terms that change in a copy that has only the nodes of `new`, under their new labels."""
    terms: Terms = {}
    for variant in variants_in(instance):
        terms |= variant.relabelled(instance, new)
    return terms


def has_own_rules(instance: Instance) -> bool:
    """Whether its valid parts are others than the paper's."""
    return bool(terms_of(instance, Kind.RULE, Kind.CONDITION))


def rules_in_words(instance: Instance) -> str:
    """Completes "parts that"."""
    variants = dict.fromkeys([BY_NAME["survive"], *variants_in(instance)])
    return ", ".join(filter(None, (variant.in_words(instance) for variant in variants)))


def warn_of_remarks(instance: Instance) -> None:
    for condition in conditions_in(instance):
        for remark in condition.remarks(instance):
            warn(remark)
