"""The circuits of a network as its file has them, for a plan that can be acted on. No solver needs this."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

LIVE, TIE, IDLE_TIE = 0, 1, 2
BY_CIRCUIT = ("ends", "state", "kind", "key", "switches")


class Switch(NamedTuple):
    name: str
    is_closed: bool


@dataclass(frozen=True, eq=False)
class Equipment:
    """A row for each circuit: its `ends`, as places among the nodes, its `state`, a two-word name, and the
    tuple of its `switches`, where the file has some.

    A TIE is open now, and counts as a link since a plan may close it. An IDLE_TIE was not allowed to count.
    `buses` are the numbers that a grid file gives the nodes, whatever labels they have since got.
    """

    ends: NDArray[np.integer]
    state: NDArray[np.int8]
    kind: NDArray[Any]
    key: NDArray[Any]
    switches: NDArray[Any]
    buses: tuple[Hashable, ...] = ()

    @classmethod
    def of(
        cls, ends: NDArray[np.integer], kind: ArrayLike = "", key: ArrayLike = "", state: ArrayLike = LIVE
    ) -> "Equipment":
        kinds, keys = (np.broadcast_to(np.array(words, object), len(ends)) for words in (kind, key))
        switches = np.empty(len(ends), object)
        switches.fill(())
        return cls(ends, np.full(len(ends), state, np.int8), kinds, keys, switches)

    def name(self, circuit: int) -> str:
        return f"{self.kind[circuit]} {self.key[circuit]}".strip()

    def only(self, kept: NDArray[Any]) -> "Equipment":
        return replace(self, **{name: getattr(self, name)[kept] for name in BY_CIRCUIT})

    def joined(self, other: "Equipment", places: NDArray[np.integer]) -> "Equipment":
        """`places` has ours for each of the other's nodes."""
        both = self, replace(other, ends=places[other.ends])
        columns: dict[str, Any] = {
            name: np.concatenate([getattr(one, name) for one in both]) for name in BY_CIRCUIT
        }
        return replace(self, **columns)

    def without_reverses(self) -> "Equipment":
        """Where a link's reverse is the same circuit, the direction with more rows stands for both."""
        is_forward, counts = self.ends[:, 0] < self.ends[:, 1], self.state != IDLE_TIE
        link = np.unique(np.sort(self.ends, axis=1) @ [2**32, 1], return_inverse=True)[1]
        lead = np.bincount(link, np.where(is_forward, 1, -1) * counts)
        return self.only(((lead[link] >= 0) == is_forward) | ~counts)
