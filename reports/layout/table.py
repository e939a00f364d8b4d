"""A table whose cells are already text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

FIGURE = re.compile(r"([-+–†<≤×%.,/()= \d]|\b(to|n|failed)\b)*")


class Best(str):
    """A cell that is the best of those that it can be compared with."""


@dataclass(frozen=True)
class Table:
    """`notes` explain its names. `groups` are headings over runs of columns, each with its length.

    The first `named_by` columns name a row, or a block of rows. `upright` has the same cells in fewer columns
    and more rows, for where this does not fit.
    """

    title: str
    header: list[str]
    rows: list[list[str]]
    notes: Sequence[str] = ()
    groups: tuple[tuple[str, int], ...] = ()
    named_by: int = 1
    upright: "Table | None" = None

    @property
    def note(self) -> str:
        return " ".join(self.notes)

    @cached_property
    def columns(self) -> list[tuple[str, ...]]:
        """Without their headings."""
        return list(zip(*self.rows, strict=True)) or [()] * len(self.header)

    @cached_property
    def are_figures(self) -> list[bool]:
        """Such columns are set flush right."""
        return [place > 0 and all(map(FIGURE.fullmatch, cells)) for place, cells in enumerate(self.columns)]

    @property
    def spans(self) -> list[tuple[str, range]]:
        """Each group, with the places of its columns."""
        spans, first = [], 0
        for group, length in self.groups:
            spans.append((group, range(first, first + length)))
            first += length
        return spans

    @property
    def full_header(self) -> list[str]:
        """With each column's group in its own heading."""
        over = [group for group, length in self.groups for _ in range(length)] or [""] * len(self.header)
        return [f"{name}: {group}" if group else name for group, name in zip(over, self.header, strict=True)]
