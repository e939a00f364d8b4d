"""What a variant says of itself, and what a condition says besides.

The command line builds its flags from the variants, and must start quickly. The checker uses them too, and
must load none of the solvers' code. So a variant imports libraries, and core/, only where it uses them.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, ClassVar

from biconpart.instances.errors import InputError
from biconpart.instances.variants.term import Form, Stored, Term

if TYPE_CHECKING:
    from biconpart.core.conditions import PartTest
    from biconpart.instances.instance import Instance, Label
    from biconpart.instances.node_data import NodeData
    from biconpart.instances.solver_conditions import Buses
    from biconpart.instances.spur_trees import SpurTrees
    from biconpart.instances.violation import Violation

    Parts = Mapping[Label, Sequence[Label]]

Terms = dict[str, Any]  # by keyword


class Kind(Enum):
    """A user's method takes every rule. It must say that it takes a variant of another kind."""

    RULE = auto()
    OBJECTIVE = auto()
    CONDITION = auto()


class Variant:
    """A departure from the paper's problem. Its `name` is the keyword of its first term."""

    name: ClassVar[str]
    noun: ClassVar[str]  # completes "does not take"
    kind: ClassVar[Kind] = Kind.RULE
    terms: ClassVar[tuple[Term, ...]] = ()
    version: ClassVar[int]  # the first, of our files, that can hold it
    other_keys: ClassVar[tuple[str, ...]] = ()  # that an instance file has for it, beside its terms
    excludes: ClassVar[Mapping[str, str]] = {}  # earlier variants of the list, and how users ask for those
    way_round: ClassVar[str] = ""  # ends each refusal of it
    suffix: ClassVar[str | None] = None  # of a generated instance's name, if a suite can set it on those

    @property
    def flag(self) -> str:
        """How users ask for it."""
        return self.terms[0].flag

    @property
    def file_keys(self) -> list[str]:
        return [*(term.key for term in self.terms if term.stored is not Stored.NOWHERE), *self.other_keys]

    def is_on(self, value: Any) -> bool:
        """By its first term, as given or as settled."""
        return bool(value)

    def is_in(self, instance: Instance) -> bool:
        return self.is_on(getattr(instance, self.name))

    def headings(self, terms: Terms) -> list[str]:
        """The columns or attributes of nodes that the terms name."""
        named = (terms.get(term.keyword) for term in self.terms if term.form is Form.COLUMN)
        return [heading for heading in named if isinstance(heading, str)]

    def looked_up(self, terms: Terms, data: NodeData) -> Terms:
        """Those of its terms that name columns or nodes, as `Instance` takes them."""
        return {}

    def outdated_by(self, changes: Terms) -> tuple[str, ...]:
        """Its terms that an instance, or its file, must forget when these arguments change."""
        return ()

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        """Checks its terms, and gives the attributes of the instance. Earlier variants are settled."""
        return {}

    def refuse_mixes(self, instance: Instance, terms: Terms) -> None:
        for other, flags in self.excludes.items():
            if getattr(instance, other) and self.is_on(terms[self.name]):
                raise InputError(f"{self.flag} does not go with {flags}{self.way_round}")

    def relabelled(self, instance: Instance, new: Mapping[Label, Label]) -> Terms:
        """Its terms that hold nodes, for a copy with only those of `new`, in the same order."""
        return {}

    def hashed(self, instance: Instance) -> bytes:
        """Whatever else, beside its terms, decides which solutions are valid."""
        return b""

    def in_words(self, instance: Instance) -> str | None:
        """Completes "parts that"."""
        return None

    def in_a_name(self, value: Any) -> str:
        return (self.suffix or "").format(value)


class Condition(Variant):
    """A test that each part must pass, unless it is a root alone."""

    kind = Kind.CONDITION
    excludes: ClassVar[Mapping[str, str]] = {"new_links": "--new-links, --reach or reinforce"}
    ruled_out: ClassVar[str]  # the reason of a node that preprocessing proves it to keep out
    holds_back: ClassVar[str | None] = None  # completes "held back by", unless bounds heed it in full
    needs_every_link: ClassVar[bool] = False  # a part may fail it if a tie within the part stays open

    def violations(self, instance: Instance, parts: Parts) -> Iterator[Violation]:
        """The checker's test, of parts that are connected, disjoint and more than a root."""
        raise NotImplementedError

    def remarks(self, instance: Instance) -> Iterator[str]:
        """What to warn of before a solve or a check."""
        yield from ()

    def on_spurs(self, instance: Instance, spurs: SpurTrees) -> None:
        """Marks the hubs whose spurs fail it, whatever else their part holds."""
        raise NotImplementedError

    def on_sites(self, instance: Instance, spurs: SpurTrees) -> None:
        """Where the solver chooses the roots: strikes out the nodes from which their own tree fails it."""

    def tests(self, instance: Instance, buses: Buses) -> list[PartTest]:
        """What the solvers get."""
        raise NotImplementedError
