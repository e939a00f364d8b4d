"""Completion bounds: the most that the rest of the graph could add to each state.

They come from the same dynamic program without the block forests, which is cheap and allows more parts. A
pass up the tree fills `inside`, and a pass down fills `outside`.
"""

import cython
import numpy as np

from biconpart.core.problem import Doubles
from biconpart.exact.pricing.dynamic_program.path_bounds import PathBounds
from biconpart.exact.pricing.dynamic_program.subsets import JoinSubsets
from biconpart.exact.pricing.dynamic_program.weight_relaxation import WeightRelaxation

NOTHING = -1e300


class CompletionBounds:
    """`inside` and `outside` have the rows of `subsets`, and a column for each rate of the relaxation.

    Where a subgraph `is_done`, its true states have filled its `inside`, which lowers the others' `outside`.
    So do the `ceilings` of `PathBounds`.
    """

    def __init__(self, subsets: JoinSubsets, relaxation: WeightRelaxation) -> None:
        self.subsets = subsets
        self.rates = len(relaxation.rates)
        self.paths = PathBounds(relaxation.graph, subsets, relaxation)
        subgraphs = len(self.subsets.parent)
        self.inside = np.full((self.subsets.first[subgraphs], self.rates), NOTHING)
        self.outside = np.full((self.subsets.first[subgraphs], self.rates), NOTHING)
        self.room_worth = relaxation.room_worth
        self.nothing = np.full(self.rates, NOTHING)
        self.ceilings = np.full((self.subsets.first[subgraphs], len(self.paths.most)), -NOTHING)
        self.has_ceilings = np.zeros(subgraphs, np.uint8)
        self.is_done = (np.arange(subgraphs) < len(self.subsets.tree.links)).astype(np.uint8)

    def add_path_bounds(self, subgraph: int) -> int:
        """From the next update, the paths to it and to its ancestors count. Returns the work."""
        self.paths.work = 0
        while not self.subsets.root[subgraph] and not self.has_ceilings[subgraph]:
            self.paths.limit(subgraph, self.ceilings)
            self.has_ceilings[subgraph] = True
            subgraph = self.subsets.parent[subgraph]
        return self.paths.work

    def update(self) -> int:
        """Returns the work."""
        work = 0
        for number in range(len(self.subsets.joins) - 1, -1, -1):
            if not self.is_done[self.subsets.joins[number]]:
                self.look_up(self.subsets.joins[number])
                work += 10 + self.subsets.steps
        for number in range(len(self.subsets.joins)):
            if not self.is_done[self.subsets.joins[number]]:
                self.look_down(self.subsets.joins[number])
        return work

    def clear(self, amounts: Doubles, subgraph: int) -> None:
        for row in range(self.subsets.first[subgraph], self.subsets.first[subgraph + 1]):
            for rate in range(self.rates):
                amounts[row, rate] = NOTHING

    def look_up(self, subgraph: int) -> None:
        self.clear(self.inside, subgraph)
        self.subsets.begin(subgraph)
        while True:
            one = cython.address(self.inside[self.subsets.one, 0])
            other = cython.address(self.inside[self.subsets.other, 0])
            whole = cython.address(self.inside[self.subsets.whole, 0])
            for rate in range(self.rates):
                whole[rate] = max(whole[rate], one[rate] + other[rate])
            if not self.subsets.step():
                break
        self.fill_ends(self.inside, subgraph, self.nothing)

    def fill_ends(self, amounts: Doubles, subgraph: int, values: Doubles) -> None:
        """The rows in which a part ends. Each has at most one node."""
        subset = 0
        first = self.subsets.first[subgraph]
        while first + subset < self.subsets.first[subgraph + 1] and self.subsets.ends_part(
            subgraph, first + subset
        ):
            for rate in range(self.rates):
                amounts[first + subset, rate] = values[rate]
            subset = max(2 * subset, 1)

    def look_down(self, subgraph: int) -> None:
        self.fill_ends(self.outside, subgraph, self.room_worth)
        for row in range(self.subsets.first[subgraph], self.subsets.first[subgraph + 1]):
            for rate in range(self.ceilings.shape[1]):
                self.outside[row, rate] = min(self.outside[row, rate], self.ceilings[row, rate])
        self.clear(self.outside, self.subsets.tree.children[subgraph, 0])
        self.clear(self.outside, self.subsets.tree.children[subgraph, 1])
        self.subsets.begin(subgraph)
        while True:
            self.pass_down(self.subsets.one, self.subsets.other)
            self.pass_down(self.subsets.other, self.subsets.one)
            if not self.subsets.step():
                break

    def pass_down(self, row: int, beside: int) -> None:
        own = cython.address(self.outside[row, 0])
        other = cython.address(self.inside[beside, 0])
        whole = cython.address(self.outside[self.subsets.whole, 0])
        for rate in range(self.rates):
            own[rate] = max(own[rate], whole[rate] + other[rate])
