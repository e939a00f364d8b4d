"""Shares the pairs of --columns out among tables that may differ."""

from collections.abc import Sequence

from biconpart.instances.errors import InputError
from biconpart.instances.formats.source import Source
from biconpart.instances.reading.tables.layout import are_positions, find_columns, require_columns

Pair = tuple[str, str]


class ColumnChoice:
    """A table takes the first pair of headings that it has. With none of them, its ends are found as usual.

    Positions hold for every table that is wide enough, unless there is a pair for each table.
    """

    def __init__(self, columns: Sequence[str] | None, tables: int) -> None:
        names = [str(column).strip() for column in columns or ()]
        self._pairs = list(zip(names[::2], names[1::2], strict=False))
        if len(names) % 2 or any(one == other for one, other in self._pairs):
            raise InputError("--columns takes two different names, or two positions counted from 1")
        self._unused = dict.fromkeys(self._pairs)
        self._one_each = len(self._pairs) == tables
        if not self._one_each and sum(map(are_positions, self._pairs)) > 1:
            raise InputError(
                f"--columns gives {len(self._pairs)} pairs for {tables} table(s); give one for each"
            )
        self._has_tables = False

    def pair_for(self, source: Source, number: int) -> Pair | None:
        self._has_tables = True
        if self._one_each and (source.stands_alone or are_positions(self._pairs[number])):
            fitting = [self._pairs[number]]
        else:
            fitting = [
                pair
                for pair in self._pairs
                if not are_positions(pair) and find_columns(source.rows.cells, pair)
            ]
            if not self._one_each:
                width = len(source.rows.cells[-1]) if source.rows.cells else 0
                fitting += [
                    pair for pair in self._pairs if are_positions(pair) and max(map(int, pair)) <= width
                ]
        if not fitting:
            return None
        self._unused.pop(fitting[0], None)
        return fitting[0]

    def require_all_used(self) -> None:
        if self._has_tables and self._unused:
            require_columns([], next(iter(self._unused)))
