"""The rows below a header, as columns."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import compress
from operator import itemgetter

from biconpart.instances.doubts import CURRENT_FILE
from biconpart.instances.errors import warn
from biconpart.instances.formats.columns import Column
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.formats.text.rows import COMMENT_MARKS, Row, Rows, uncomputed_formula


@dataclass(frozen=True)
class Table:
    """`rows` are as the file has them, and `columns` have a cell for each. `header` may be empty."""

    header: Row
    rows: list[Row]
    lines: Sequence[int]
    columns: list[Column]

    def only(self, kept: Sequence[int]) -> "Table":
        rows, lines = [self.rows[row] for row in kept], [self.lines[row] for row in kept]
        return Table(self.header, rows, lines, [column.only(kept) for column in self.columns])

    def line_of(self, row: int) -> str:
        return f"line {self.lines[row]}"


def table_below(rows: Rows, header: Row, first: int, keys: Collection[int]) -> Table:
    """Without comments, copies of the header, and a row of units. `keys` are the columns that name nodes."""
    body, lines = rows.cells[first:], rows.lines[first:]
    if header in body or (rows.has_marks and any(row[0].startswith(COMMENT_MARKS) for row in body)):
        is_kept = [row != header and not rows.is_comment(row) for row in body]
        body, lines = list(compress(body, is_kept)), list(compress(lines, is_kept))
    units: Row = ()
    if header and len(body) > 1 and may_be_units(body[0], header, keys):
        warn(f"line {lines[0]} names no node, and was taken for the units of the columns")
        units, body, lines = body[0], body[1:], lines[1:]
    width = max(len(header), *(key + 1 for key in keys), 0)
    is_ragged = min(map(len, body), default=width) < width
    padded = [row + ("",) * (width - len(row)) for row in body] if is_ragged else body
    formulas = {column: line for line, column in reversed(rows.uncomputed)}
    columns = [
        Column(
            heading,
            list(map(itemgetter(place), padded)),
            cell_of(units, place).strip("()[]- "),
            CURRENT_FILE.get(),
            rows.semicolons,
            uncomputed_formula(formulas[place]) if place in formulas else None,
        )
        for place, heading in enumerate(_headings(header, width))
    ]
    return Table(header, body, lines, columns)


def may_be_units(row: Row, header: Row, keys: Collection[int]) -> bool:
    """Whether it names no node, holds no number, and has a heading for each word."""
    names_a_node = any(character.isalnum() for key in keys for character in cell_of(row, key))
    has_headings = all(cell_of(header, place) for place, cell in enumerate(row) if cell)
    return has_headings and not names_a_node and not any(map(looks_numeric, row))


def cell_of(row: Row, place: int) -> str:
    return row[place] if place < len(row) else ""


def _headings(header: Row, width: int) -> list[str]:
    """A column without one is called by its position, and the second "status" is "status 2"."""
    headings, uses = [], Counter[str]()
    for place in range(width):
        heading = cell_of(header, place).lstrip("#% ") or f"column {place + 1}"
        uses[heading] += 1
        headings.append(heading if uses[heading] == 1 else f"{heading} {uses[heading]}")
    return headings
