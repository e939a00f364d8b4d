"""Runs through the choices of a join: which nodes on the rims of its two halves are in the part."""

import numpy as np

from biconpart.core.problem import Ints, ints
from biconpart.exact.pricing.tables.decomposition import Decomposition

SEATS = 18  # the root has the first
MOST_ROWS = 2**21
AWAY, ON_RIM, WITHIN = 0, 1, 2  # where the root is, for a piece


class Choices:
    """Each piece has a row for each subset of its rim, from `first[piece]`. The root, node 0, is in all.

    Nodes that meet in a join have different seats, and `bit` has a node's seat as a mask. After `begin` and
    each `step`, `chosen` is such a mask, and `one`, `other` and `whole` are the rows of the halves and of the
    piece. `leaving` are the seats that are not on the piece's rim. It is of no use unless it `fits`.
    """

    def __init__(self, tree: Decomposition, closed_ears: bool, most_held: int) -> None:
        self.most_held = most_held
        self.tree, self.closed_ears = tree, closed_ears
        pieces, links = len(tree.width), len(tree.links)
        self.bit, self.joins, self.above = ints(self.tree.size), ints(pieces - links), ints(pieces, -1)
        self.root, self.flips = ints(pieces), np.zeros((SEATS, 4), np.int32)
        self.bit[0] = 1
        is_seated = self.seat()
        rows = 2 ** (np.asarray(tree.width, np.int64) - (np.asarray(self.root) == ON_RIM))
        self.first = np.append(0, np.cumsum(rows))
        self.fits = is_seated and rows.sum() <= MOST_ROWS
        if self.fits:
            self.counted_at = self.counting_links()

    def seat(self) -> bool:
        """Also lists the `joins`, each before its halves."""
        self.joins[0], listed, last = len(self.above) - 1, 1, -1
        for number in range(len(self.joins)):
            piece, taken = self.joins[number], 1
            for position in range(self.tree.width[piece]):
                taken |= self.bit[self.tree.rim[piece, position]]
            for side in range(2):
                half = self.tree.halves[piece, side]
                self.above[half] = piece
                if half >= len(self.tree.links):
                    self.joins[listed] = half
                    listed += 1
                for position in range(self.tree.width[half]):
                    node = self.tree.rim[half, position]
                    if node == 0:
                        self.root[half], last = ON_RIM, piece if last < 0 else last
                    elif not self.bit[node]:
                        self.bit[node] = ~taken & (taken + 1)
                        taken |= self.bit[node]
            if taken >> SEATS:
                return False
        while last >= 0:
            self.root[last], last = WITHIN, self.above[last]
        return True

    def counting_links(self) -> Ints:
        """For each node the link that first meets the root's piece. So that piece counts all its nodes."""
        depth, links = ints(len(self.above)), np.asarray(self.tree.links)
        for number in range(len(self.joins)):
            piece = self.joins[number]
            for side in range(2):
                half = self.tree.halves[piece, side]
                depth[half] = depth[piece] + (self.root[half] != AWAY)
        order = np.argsort(depth[: len(links)], kind="stable")
        counting = ints(self.tree.size)
        np.maximum.at(counting, links[order], np.arange(len(links), dtype=np.int32)[:, None])
        return order[counting].astype(np.int32)

    def is_counted(self, node: int, piece: int) -> bool:
        holder = self.counted_at[node]
        while holder >= 0 and holder != piece:
            holder = self.above[holder]
        return holder == piece

    def begin(self, piece: int) -> None:
        """Go to the choice of no node."""
        self.count = self.leaving = self.chosen = 0
        self.add_rim(self.tree.halves[piece, 0], 0)
        self.add_rim(self.tree.halves[piece, 1], 1)
        self.add_rim(piece, 2)
        for number in range(self.count):
            self.leaving |= 0 if self.flips[number, 2] else self.flips[number, 3]
        self.one, self.other = self.first[self.tree.halves[piece, 0]], self.first[self.tree.halves[piece, 1]]
        self.whole, self.has_root = self.first[piece], self.root[piece] != AWAY
        self.held = self.steps = 0
        self.leaving |= self.chosen if self.root[piece] == WITHIN else 0

    def add_rim(self, piece: int, column: int) -> None:
        """A line of `flips` has how far a node moves each of the three rows, and its seat."""
        distance = 1
        for position in range(self.tree.width[piece]):
            bit, number = self.bit[self.tree.rim[piece, position]], 0
            if bit == 1:
                self.chosen = 1
                continue
            while number < self.count and self.flips[number, 3] != bit:
                number += 1
            if number == self.count:
                self.flips[number, 0] = self.flips[number, 1] = self.flips[number, 2] = 0
                self.flips[number, 3] = bit
                self.count += 1
            self.flips[number, column] = distance
            distance *= 2

    def step(self) -> bool:
        """Go to the next choice that a part could make, in Gray's order. False after the last."""
        while self.steps + 1 < 1 << self.count:
            self.steps += 1
            number = 0
            while not self.steps >> number & 1:
                number += 1
            self.chosen ^= self.flips[number, 3]
            sign = 1 if self.chosen & self.flips[number, 3] else -1
            self.one += sign * self.flips[number, 0]
            self.other += sign * self.flips[number, 1]
            self.whole += sign * self.flips[number, 2]
            self.held += sign if self.flips[number, 2] else 0
            if self.held > self.most_held:
                continue
            # The two paths from a node within the piece to the root cross its rim.
            if self.has_root or self.held >= 2 - self.closed_ears or not self.chosen & self.leaving:
                return True
        return False

    def ends_part(self, piece: int, row: int) -> bool:
        """Whether the root is within, and too little of the rim is chosen for a part to go on outside."""
        subset = row - self.first[piece]
        return self.root[piece] == WITHIN and not (subset if self.closed_ears else subset & (subset - 1))
