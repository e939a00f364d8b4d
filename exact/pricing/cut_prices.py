"""The prices of subset-row cuts. A part pays for each cut of whose three nodes it holds two or more."""

from typing import Any

import cython
import numpy as np

from biconpart.core.problem import Doubles, Ints, ints, longs

NO_TRIPLES = np.zeros((0, 3), np.int32)


class CutPrices:
    """`triples` are of nodes below `size`, or FREE for one that no part here can hold."""

    def __init__(self, triples: Ints, size: int, prices: Doubles) -> None:
        order = np.argsort(np.ravel(triples), kind="stable")
        self.size = size
        self.prices = prices
        self.cut = (order // 3).astype(np.int32)
        self.first = np.searchsorted(np.ravel(triples)[order], np.arange(size + 1)).astype(np.int32)
        self.met = longs(len(triples))
        self.due = ints(len(triples))
        self.turn = 0

    def find(self, root: int, nodes: Any, count: int) -> int:
        """Put in `due` the cuts of the part with this root and those other nodes, and count them."""
        if len(self.due) == 0:
            return 0
        found = 0
        self.turn += 3  # `met` counts up from here, so it needs no clearing
        for position in range(-1, count):
            node = nodes[position] if position >= 0 else root
            for entry in range(self.first[node], self.first[node + 1]):
                cut = self.cut[entry]
                self.met[cut] = max(self.met[cut], self.turn) + 1
                if self.met[cut] == self.turn + 2:
                    self.due[found] = cut
                    found += 1
        return found

    def total(self, nodes: Any, count: int) -> float:
        """For the root 0."""
        total = 0.0
        for position in range(self.find(0, nodes, count)):
            total += self.prices[self.due[position]]
        return total

    def appended(self, roots: Ints, nodes: Ints, first: Ints) -> tuple[Ints, Ints]:
        """Part p is `roots[p]` and `nodes[first[p]:first[p + 1]]`. Each gets its cuts, numbered from `size`.

        One whose root is FREE pays for none.
        """
        items = ints(len(nodes) + int(np.diff(self.first)[np.append(roots, nodes)].sum()) // 2)
        ends = ints(len(first))
        self.append(roots, nodes, first, items, ends)
        return items[: ends[len(roots)]], ends

    def append(self, roots: Ints, nodes: Ints, first: Ints, items: Ints, ends: Ints) -> None:
        end = 0
        for part in range(len(roots)):
            for entry in range(first[part], first[part + 1]):
                items[end] = nodes[entry]
                end += 1
            members = cython.address(nodes[first[part]])
            count = first[part + 1] - first[part]
            if roots[part] >= 0:
                for position in range(self.find(roots[part], members, count)):
                    items[end] = self.size + self.due[position]
                    end += 1
            ends[part + 1] = end
