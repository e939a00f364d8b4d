"""A column of a table, or an attribute of a graph's nodes or links."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import PathLike, blaming
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.formats.text.numbers import read_numbers
from biconpart.instances.measures import unit_in

# How pandas, R, databases and people write an empty cell. In lower case.
BLANKS = frozenset({"", "nan", "na", "n/a", "<na>", "null", "none", "\\n", "-"})


@dataclass(frozen=True)
class Column:
    """It has a cell for each node or link: text, a number, or None."""

    heading: str
    cells: Sequence[Any]
    stated_unit: str = ""  # by a row of units, a flag or the format, and not by the heading
    file: PathLike | None = None  # of a table
    semicolons: bool = False  # a hint that its numbers have decimal commas
    flaw: str | None = None  # why it must not be used
    of_a_model: bool = False  # a grid model's loads count only if asked for, and may be negative

    @property
    def unit(self) -> str:
        return (unit_in(self.stated_unit) or self.stated_unit) if self.stated_unit else unit_in(self.heading)

    def only(self, places: Iterable[int]) -> "Column":
        return replace(self, cells=[self.cells[place] for place in places])

    def require_usable(self) -> None:
        if self.flaw:
            with blaming(self.file):
                raise InputError(self.flaw)

    def numbers(self, decimal: str | None, missing: Iterable[str], owner: Callable[[int], str]) -> list[Any]:
        """None for a cell that is blank or `missing`. `owner` names the node or link of a cell."""
        self.require_usable()
        marks = BLANKS | {mark.casefold() for mark in missing}
        cells = [None if str(cell).casefold() in marks else cell for cell in self.cells]
        with blaming(self.file):
            return read_numbers(self.heading, cells, decimal, self.semicolons, owner)


Columns = Mapping[str, Column]  # by their headings


def by_heading(columns: Iterable[Column]) -> dict[str, Column]:
    return {column.heading: column for column in columns}


def columns_of(records: Sequence[Mapping[str, Any]]) -> dict[str, Column]:
    """From the attributes of each node or link."""
    headings = dict.fromkeys(name for record in records for name in record)
    columns = (Column(heading, [record.get(heading) for record in records]) for heading in headings)
    return by_heading(column for column in columns if any(cell not in (None, "") for cell in column.cells))


def find_column(columns: Columns, asked: str) -> Column | None:
    """By its very heading, or else in any case and punctuation. "rating (kVA)" also gives it that unit."""
    alike = (column for heading, column in columns.items() if plain_name(heading) == plain_name(asked))
    column = columns.get(asked) or next(alike, None)
    if column is None or column.heading == asked or not (unit := unit_in(asked)):
        return column
    return replace(column, stated_unit=unit)
