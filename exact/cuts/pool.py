"""Rows in flat arrays, which one kernel writes and another reads."""

from collections.abc import Iterable
from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import fabs

from biconpart.core.problem import Mask, ints


class RowPool:
    """Row r: the sum of `factor` × `variable` from `first[r]` to `first[r + 1]` is at most `limit[r]`."""

    def __init__(self) -> None:
        self.first = ints(1)
        self.variable = ints(0)
        self.used = ints(0)
        self.factor = np.zeros(0)
        self.limit = np.zeros(0)
        self.count = 0
        self.end = 0

    def reserve(self, rows: int, entries: int) -> None:
        """Make room for that many more."""
        if self.count + rows > len(self.limit) or self.end + entries > len(self.variable):
            self.reserve_exactly(2 * (self.count + rows), 2 * (self.end + entries))

    def reserve_exactly(self, rows: int, entries: int) -> None:
        """Make room for that many in all."""
        self.first = _longer(self.first, rows + 1)
        self.used = _longer(self.used, rows)
        self.limit = _longer(self.limit, rows)
        self.variable = _longer(self.variable, entries)
        self.factor = _longer(self.factor, entries)

    def has_room(self, entries: int) -> bool:
        """For one more row."""
        return self.count < len(self.limit) and self.end + entries <= len(self.variable)

    def clear(self) -> None:
        self.count = 0
        self.end = 0

    def add(self, variables: Iterable[int], factors: Iterable[float], limit: float) -> None:
        terms = list(zip(variables, factors, strict=True))
        self.reserve(1, len(terms))
        for variable, factor in terms:
            self.put(variable, factor)
        self.close(limit)

    def put(self, variable: int, factor: float) -> None:
        """Add a term to the row being written."""
        self.variable[self.end] = variable
        self.factor[self.end] = factor
        self.end += 1

    def close(self, limit: float) -> None:
        self.limit[self.count] = limit
        self.used[self.count] = 0
        self.count += 1
        self.first[self.count] = self.end

    def copy(self, source: "RowPool", row: int) -> None:
        """Append a row. It may be one of our own, from behind the end."""
        first = source.first[row]
        last = source.first[row + 1]
        limit = source.limit[row]
        for entry in range(first, last):
            self.put(source.variable[entry], source.factor[entry])
        self.close(limit)

    def add_to(self, row: int, multiple: float, target: Any) -> None:
        variable, factor = cython.address(self.variable[0]), cython.address(self.factor[0])
        for entry in range(self.first[row], self.first[row + 1]):
            target[variable[entry]] += multiple * factor[entry]

    def size_of(self, row: int) -> float:
        total = 0.0
        for entry in range(self.first[row], self.first[row + 1]):
            total += fabs(self.factor[entry])
        return total

    def activity(self, row: int, point: Any) -> float:
        total = 0.0
        for entry in range(self.first[row], self.first[row + 1]):
            total += self.factor[entry] * point[self.variable[entry]]
        return total

    def keep_only(self, kept: Mask) -> None:
        lengths = np.diff(self.first[: self.count + 1])
        entries = np.flatnonzero(np.repeat(kept, lengths))
        self.variable = np.asarray(self.variable)[entries]
        self.factor = np.asarray(self.factor)[entries]
        self.limit = np.asarray(self.limit)[np.flatnonzero(kept)]
        self.used = np.asarray(self.used)[np.flatnonzero(kept)]
        self.first = np.append(0, np.cumsum(lengths[kept])).astype(np.int32)
        self.count = len(self.limit)
        self.end = len(entries)


def _longer(values: Any, size: int) -> Any:
    return np.pad(np.asarray(values), (0, max(0, size - len(values))))
