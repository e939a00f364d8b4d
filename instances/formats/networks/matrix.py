"""Adjacency matrices in a table or a sheet, with or without names."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.doubts import doubt
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.network import Network, ReadOptions, declared, matrix_network
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.names import NO, YES, as_seen, plain_name
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.formats.text.rows import HEADER_ROWS, Row, Rows
from biconpart.instances.instance import Label

NO_LINK = frozenset({"", "inf", "∞", "nan", "na", "n/a", "null", "infinity", ".", *NO})
TOTALS = frozenset({"total", "totals", "sum", "grandtotal", "all", "degree", "summe"})


@dataclass(frozen=True)
class _Square:
    """`named_twice` if the same names head the rows and the columns."""

    names: Row | None
    cells: list[Row]
    named_twice: bool = False


def is_matrix(rows: Rows) -> bool:
    """A few links with a few columns are square too, so the cells must also look like a matrix."""
    square = _find_square(rows)
    if square is None or (square.named_twice and len(square.cells) > 3):
        return square is not None
    if len(square.cells) < 3 or any(_entry(cell) is None for row in square.cells for cell in row):
        return False
    cells = np.array(square.cells)
    is_symmetric = bool((cells == cells.T).all()) and (len(cells) > 3 or square.named_twice)
    return is_symmetric or not any(map(_entry, cells.diagonal())) or len(np.unique(cells)) <= 2


def read(source: Source) -> Network:
    source.rows.require_values()
    square = _find_square(source.rows)
    if square is None:
        raise InputError("it is not a square matrix: each node needs a row and a column, with the same name")
    size = len(square.cells)
    marks = {mark.casefold() for mark in source.options.missing_marks}
    cells = {cell for row in square.cells for cell in row}
    entry = {cell: 0.0 if cell.casefold() in marks else _entry(cell) for cell in cells}
    for number, row in enumerate(square.cells, 1):
        if odd := [cell for cell in row if entry[cell] is None]:
            raise InputError(f"row {number} of the matrix holds {odd[0]!r}; use 1 for a link and 0 for none")
    linked = linked_entries(np.array([[entry[cell] for cell in row] for row in square.cells]), source.options)
    if square.names is None:
        warn("the matrix names no nodes, so they are numbered from 1")
    names: list[Label] = list(declared(square.names) if square.names else range(1, size + 1))
    return matrix_network(names, np.argwhere(linked))


def linked_entries(entries: NDArray[np.float64], options: ReadOptions) -> NDArray[np.bool_]:
    """Any but 0 is a link. A matrix of distances may have another number for none, which must be named."""
    marks = [_entry(mark) or 0 for mark in options.missing_marks]
    linked = (entries != 0) & np.isfinite(entries) & ~np.isin(entries, marks)
    np.fill_diagonal(linked, False)
    values = np.unique(entries[linked])
    if options.missing or len(values) < 2:
        return linked
    is_complete = (linked | linked.T).sum() == linked.size - len(linked)
    stands_apart = values[-1] > 10 * values[-2] or re.fullmatch(r"9{2,}", f"{values[-1]:.0f}")
    if values[0] < 0 or (is_complete and len(linked) > 3) or (stands_apart and values[-1] >= 99):
        mark = f"{values[0] if values[0] < 0 else values[-1]:.15g}"
        doubt(
            f"the matrix holds {mark}, which may stand for no link"
            + (", since every pair of nodes has an entry" if is_complete else ""),
            {"if it does": {"missing": [mark]}, "if every entry but 0 is a link": {"missing": "none"}},
        )
    return linked


def _entry(cell: str) -> float | None:
    """None if the cell can be no entry of a matrix. Of its size only the order matters."""
    text = cell.casefold()
    if text in NO_LINK or text in YES:
        return float(text in YES)
    if not looks_numeric(text):
        return None
    return float(text.replace(",", ".") if len(re.findall("[.,]", text)) == 1 else re.sub("[.,]", "", text))


def _find_square(rows: Rows) -> _Square | None:
    if len(rows.cells) > max(map(len, rows.cells[: 2 * HEADER_ROWS]), default=0) + 2 * HEADER_ROWS:
        return None
    table = [row for row in rows.cells if not rows.is_comment(row)]
    while len(table) > 1 and sum(map(bool, table[0])) == 1:  # a title
        table = table[1:]
    if len(table) < 2:
        return None
    if not table[1][0] and not any(map(looks_numeric, table[1])) and not table[0][0]:  # a row of units
        del table[1]
    margin = min(next(place for place, cell in enumerate(row) if cell) for row in table)
    table = _without_totals([_trimmed(row[margin:]) for row in table])
    for first in range(min(HEADER_ROWS, len(table) - 2)):
        if square := _named_twice(table[first], table[first + 1 :]):
            return square
    if square := _names_last(table):
        return square
    size, widths = len(table), {len(row) for row in table}
    if widths == {size}:
        return _Square(None, table)
    if widths == {size + 1} and len({row[0] for row in table}) == size:
        return _Square(tuple(row[0] for row in table), [row[1:] for row in table])
    if widths == {size - 1} and len(set(table[0])) == size - 1:
        return _Square(table[0], table[1:])
    return None


def _without_totals(table: list[Row]) -> list[Row]:
    """As a spreadsheet or pandas' crosstab adds them, below and to the right."""
    has_column, has_row = plain_name(table[0][-1]) in TOTALS, plain_name(table[-1][0]) in TOTALS
    if has_column and has_row and plain_name(table[0][-1]) == "all":  # which could be a node's name
        has_column = has_row = not set(table[-1][1:]) <= {"0", "1", ""}
    if has_row and len(table) > 2:
        table = table[:-1]
    if has_column and len(table[0]) > 2:
        width = max(map(len, table)) - 1
        table = [table[0][:-1], *(row[:width] for row in table[1:])]
    return table


def _names_last(table: list[Row]) -> _Square | None:
    """The names may end each row, or stand in the last row, or both."""

    def is_text(cells: Iterable[str]) -> bool:
        return any(_entry(cell) is None for cell in cells)

    header_is_last = is_text(table[-1][1:-1]) and not is_text(table[0][1:-1])
    if header_is_last:
        table = [table[-1], *table[:-1]]
    size = len(table) - 1
    if {len(row) for row in table[1:]} == {size + 1} and not is_text(row[0] for row in table[1:]):
        turned = [(row[-1], *row[:-1]) for row in table[1:]]
        if square := _named_twice(table[0][:size], turned):
            return square
    if header_is_last and len(table[0]) == size and {len(row) for row in table} == {size}:
        return _Square(table[0], table[1:])
    if header_is_last:
        return _named_twice(table[0], table[1:])
    names = tuple(row[-1] for row in table)
    if {len(row) for row in table} == {size + 2} and is_text(names) and not is_text(row[0] for row in table):
        return _Square(names, [row[:-1] for row in table])
    return None


def _named_twice(header: Row, body: list[Row]) -> _Square | None:
    size = len(body)
    if len(header) not in (size, size + 1) or max(map(len, body)) > size + 1:
        return None
    column = {as_seen(name): place for place, name in enumerate(header[-size:], 1)}
    names = tuple(as_seen(row[0]) for row in body)
    if set(names) != column.keys():  # the header may be in another letter case
        by_case = {name.casefold(): place for name, place in column.items()}
        column = {name: by_case[name.casefold()] for name in names if name.casefold() in by_case}
    if "" in names or len(set(column.values())) < size or set(names) != column.keys():
        return None
    cells = [tuple(row[column[name]] if column[name] < len(row) else "" for name in names) for row in body]
    # A hub's list of neighbours names every other row too, but then the rows below are short lists of nodes.
    lists_nodes = header[0] and all(len(row) <= size and {*row} <= {*header} for row in body)
    # So does the first row of a symmetric matrix without names, if its entries all differ.
    is_entries = (
        len(header) > size and looks_numeric(header[0]) and names != tuple(map(str, range(1, size + 1)))
    )
    return None if lists_nodes or is_entries else _Square(names, cells, named_twice=True)


def _trimmed(row: Row) -> Row:
    return row[: max(place for place, cell in enumerate(row) if cell) + 1]
