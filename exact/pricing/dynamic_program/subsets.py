"""Runs in Gray code through the subsets of two middle sets that a part could hold where they join."""

import numpy as np

from biconpart.core.problem import Ints, ints
from biconpart.exact.pricing.dynamic_program.decomposition import BranchDecomposition

MOST_ROWS = 2**21
IN_ONE, IN_OTHER, IN_WHOLE, BIT = range(4)  # the columns of `flips`
AWAY, IN_MIDDLE, WITHIN = 0, 1, 2  # where the root is, for a subgraph


class JoinSubsets:
    """A subgraph has a row for each subset of its middle set, from `first[subgraph]`. The root, node 0, is in
    all.

    Nodes that meet in a join get different bits, and `bit` has each node's as a mask. After `begin` and each
    `step`, `chosen` is the mask of a subset, and `one`, `other` and `whole` are its rows in the two children
    and in the subgraph. `leaving` are the nodes that are not in the subgraph's middle set.

    It is of no use unless it `fits`. A subset with over `most_held` nodes in that middle set is left out.
    """

    def __init__(self, tree: BranchDecomposition, closed_ears: bool, most_held: int, most_bits: int) -> None:
        self.most_bits = most_bits
        self.most_held = most_held
        self.tree = tree
        self.closed_ears = closed_ears
        subgraphs, links = len(tree.width), len(tree.links)
        self.bit = ints(self.tree.size)
        self.joins = ints(subgraphs - links)
        self.parent = ints(subgraphs, -1)
        self.root = ints(subgraphs)
        self.flips = np.zeros((most_bits, 4), np.int32)
        self.bit[0] = 1
        has_bits = self.assign_bits()
        rows = 2 ** (np.asarray(tree.width, np.int64) - (np.asarray(self.root) == IN_MIDDLE))
        self.first = np.append(0, np.cumsum(rows))
        self.fits = has_bits and rows.sum() <= MOST_ROWS
        if self.fits:
            self.counted_at = self.counting_links()

    def assign_bits(self) -> bool:
        """Also lists the `joins`, each before its children."""
        self.joins[0] = len(self.parent) - 1
        listed = 1
        last = -1
        for number in range(len(self.joins)):
            subgraph = self.joins[number]
            taken = 1
            for position in range(self.tree.width[subgraph]):
                taken |= self.bit[self.tree.middle[subgraph, position]]
            for side in range(2):
                child = self.tree.children[subgraph, side]
                self.parent[child] = subgraph
                if child >= len(self.tree.links):
                    self.joins[listed] = child
                    listed += 1
                for position in range(self.tree.width[child]):
                    node = self.tree.middle[child, position]
                    if node == 0:
                        self.root[child] = IN_MIDDLE
                        last = subgraph if last < 0 else last
                    elif not self.bit[node]:
                        self.bit[node] = ~taken & (taken + 1)
                        taken |= self.bit[node]
            if taken >> self.most_bits:
                return False
        while last >= 0:
            self.root[last] = WITHIN
            last = self.parent[last]
        return True

    def counting_links(self) -> Ints:
        """For each node, its link that first joins the root.

        So a subgraph with the root counts all its nodes.
        """
        depth = ints(len(self.parent))
        links = np.asarray(self.tree.links)
        for number in range(len(self.joins)):
            subgraph = self.joins[number]
            for side in range(2):
                child = self.tree.children[subgraph, side]
                depth[child] = depth[subgraph] + (self.root[child] != AWAY)
        order = np.argsort(depth[: len(links)], kind="stable")
        counting = ints(self.tree.size)
        np.maximum.at(counting, links[order], np.arange(len(links), dtype=np.int32)[:, None])
        return order[counting].astype(np.int32)

    def is_counted(self, node: int, subgraph: int) -> bool:
        holder = self.counted_at[node]
        while holder >= 0 and holder != subgraph:
            holder = self.parent[holder]
        return holder == subgraph

    def begin(self, subgraph: int) -> None:
        """Go to the empty subset."""
        self.count = 0
        self.leaving = 0
        self.chosen = 0
        self.add_middle(self.tree.children[subgraph, 0], IN_ONE)
        self.add_middle(self.tree.children[subgraph, 1], IN_OTHER)
        self.add_middle(subgraph, IN_WHOLE)
        for number in range(self.count):
            if not self.flips[number, IN_WHOLE]:
                self.leaving |= self.flips[number, BIT]
        self.one = self.first[self.tree.children[subgraph, 0]]
        self.other = self.first[self.tree.children[subgraph, 1]]
        self.whole = self.first[subgraph]
        self.has_root = self.root[subgraph] != AWAY
        self.held = 0
        self.steps = 0
        if self.root[subgraph] == WITHIN:
            self.leaving |= self.chosen

    def add_middle(self, subgraph: int, column: int) -> None:
        """A row of `flips` has how far a node moves `one`, `other` and `whole`, and its bit."""
        distance = 1
        for position in range(self.tree.width[subgraph]):
            bit = self.bit[self.tree.middle[subgraph, position]]
            number = 0
            if bit == 1:
                self.chosen = 1
                continue
            while number < self.count and self.flips[number, BIT] != bit:
                number += 1
            if number == self.count:
                self.flips[number, IN_ONE] = 0
                self.flips[number, IN_OTHER] = 0
                self.flips[number, IN_WHOLE] = 0
                self.flips[number, BIT] = bit
                self.count += 1
            self.flips[number, column] = distance
            distance *= 2

    def step(self) -> bool:
        """Go to the next subset that a part could hold. False after the last."""
        while self.steps + 1 < 1 << self.count:
            self.steps += 1
            number = 0
            while not self.steps >> number & 1:
                number += 1
            self.chosen ^= self.flips[number, BIT]
            sign = 1 if self.chosen & self.flips[number, BIT] else -1
            self.one += sign * self.flips[number, IN_ONE]
            self.other += sign * self.flips[number, IN_OTHER]
            self.whole += sign * self.flips[number, IN_WHOLE]
            if self.flips[number, IN_WHOLE]:
                self.held += sign
            if self.held > self.most_held:
                continue
            # The two paths from a node within the subgraph to the root cross its middle set.
            if self.has_root or self.held >= 2 - self.closed_ears or not self.chosen & self.leaving:
                return True
        return False

    def ends_part(self, subgraph: int, row: int) -> bool:
        """Whether the root is within, and too few nodes are chosen for a part to go on outside."""
        subset = row - self.first[subgraph]
        return self.root[subgraph] == WITHIN and not (subset if self.closed_ears else subset & (subset - 1))
