"""The circuits of a network as its file has them, for a plan that can be acted on and for its flows."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

LIVE, TIE, IDLE_TIE = 0, 1, 2
BY_CIRCUIT = ("ends", "state", "kind", "key", "switches", "reactance", "rating")
MOST_CIRCUITS = 100  # of one branch
NO_REACTANCES = (
    "--ratings needs the reactance of each circuit: use a MATPOWER, PSS/E or pandapower file, "
    "or give the links the columns 'reactance' and 'rating'"
)
SMALLEST, LARGEST = 1e-30, 1e30  # of a reactance, so that no product of two overflows

# How a warning about links that were left out ends.
TIES_KEEP, ALL_KEPT = "--ties lets a plan close them", "--status none keeps them"
CANNOT_TELL = "the file does not tell ties from dead equipment, and --status none keeps both"


class Switch(NamedTuple):
    name: str
    is_closed: bool


@dataclass(frozen=True, eq=False)
class Equipment:
    """A row for each circuit: its `ends`, as places among the nodes, its `state`, a two-word name, and the
    tuple of its `switches`, where the file has some.

    A TIE is open now, and counts as a link since a plan may close it. An IDLE_TIE was not allowed to count.
    `buses` are the numbers that a grid file gives the nodes, whatever labels they have since got.

    A `reactance` includes a transformer's tap ratio, and is NaN if unknown. A `rating` is in the weights'
    unit, and infinite if there is none. `flaw` says why they must not be used, where ratings count.
    """

    ends: NDArray[np.integer]
    state: NDArray[np.int8]
    kind: NDArray[Any]
    key: NDArray[Any]
    switches: NDArray[Any]
    reactance: NDArray[np.float64]
    rating: NDArray[np.float64]
    buses: tuple[Hashable, ...] = ()
    flaw: str | None = None

    @classmethod
    def of(
        cls, ends: NDArray[np.integer], kind: ArrayLike = "", key: ArrayLike = "", state: ArrayLike = LIVE
    ) -> "Equipment":
        kinds, keys = (np.broadcast_to(np.array(words, object), len(ends)) for words in (kind, key))
        switches = np.empty(len(ends), object)
        switches.fill(())
        reactance, rating = (np.broadcast_to(number, len(ends)) for number in (np.nan, np.inf))
        return cls(ends, np.full(len(ends), state, np.int8), kinds, keys, switches, reactance, rating)

    def rated(self, reactances: ArrayLike, ratings: ArrayLike) -> "Equipment":
        """A rating of 0 is no limit, as in the field's files."""
        rating = np.array(ratings, float)
        rating[rating == 0] = np.inf
        return replace(self, reactance=np.array(reactances, float), rating=rating)

    @property
    def has_ratings(self) -> bool:
        """Whether any circuit has one, even one that could not be read."""
        return not np.isinf(self.rating).all()

    def name(self, circuit: int) -> str:
        return f"{self.kind[circuit]} {self.key[circuit]}".strip()

    def names(self, circuits: NDArray[np.integer]) -> list[str]:
        return [
            f"{kind} {key}".strip() for kind, key in zip(self.kind[circuits], self.key[circuits], strict=True)
        ]

    def in_words(self, circuit: int, nodes: Sequence[Hashable]) -> str:
        one, other = (nodes[end] for end in self.ends[circuit])
        return f"{self.name(circuit) or 'the circuit'} from {one!r} to {other!r}"

    def in_use(self) -> "Equipment":
        """Those that count as links."""
        return self.only((self.state != IDLE_TIE) & (self.ends[:, 0] != self.ends[:, 1]))

    def covers(self, links: NDArray[np.integer]) -> bool:
        """Whether the circuits join just these pairs, and at least as often as they are listed."""
        own, listed = (Counter(map(frozenset, ends.tolist())) for ends in (self.ends, links))
        return own.keys() == listed.keys() and listed <= own

    def only(self, kept: NDArray[Any]) -> "Equipment":
        return replace(self, **{name: getattr(self, name)[kept] for name in BY_CIRCUIT})

    def joined(self, other: "Equipment") -> "Equipment":
        columns: dict[str, Any] = {
            name: np.concatenate([getattr(self, name), getattr(other, name)]) for name in BY_CIRCUIT
        }
        return replace(self, **columns, flaw=self.flaw or other.flaw)

    def without_reverses(self) -> "Equipment":
        """Where a link's reverse is the same circuit, the direction with more rows stands for both."""
        is_forward, counts = self.ends[:, 0] < self.ends[:, 1], self.state != IDLE_TIE
        link = np.unique(np.sort(self.ends, axis=1) @ [2**32, 1], return_inverse=True)[1]
        lead = np.bincount(link, np.where(is_forward, 1, -1) * counts)
        return self.only(((lead[link] >= 0) == is_forward) | ~counts)


def why_no_flow(
    equipment: Equipment | None, nodes: tuple[Hashable, ...], links: NDArray[np.integer], has_weights: bool
) -> str | None:
    """What keeps a DC flow from being worked out, if anything does. `links` list a double circuit twice."""
    if equipment is None or (len(equipment.ends) and np.isnan(equipment.reactance).all()):
        return (equipment and equipment.flaw) or NO_REACTANCES
    if not has_weights:
        return "--ratings needs weights that are loads in MW; add --weights load"
    if equipment.flaw:
        return equipment.flaw
    circuits = equipment.in_use()
    size = np.abs(circuits.reactance)
    faults = {
        "has no reactance": np.isnan(size),
        "has a reactance of 0; give it a small one, or merge its buses": size < SMALLEST,
        "has an infinite reactance; take it out of service": size > LARGEST,
        "has a rating that is negative or no number": ~(circuits.rating > 0),
    }
    for fault, is_at_fault in faults.items():
        if is_at_fault.any():
            return f"--ratings cannot be used: {circuits.in_words(int(is_at_fault.argmax()), nodes)} {fault}"
    return None if circuits.covers(links) else NO_REACTANCES
