"""The dynamic program proper: bottom-up, the states of each subgraph that could still reach a target profit.

It ignores weight but through the rates of its `WeightRelaxation`, and records how each state was made.
"""

from typing import Any

import cython
import numpy as np

from biconpart.core.heap import Heap
from biconpart.core.problem import lengthened, longs
from biconpart.exact.pricing.dynamic_program.block_forest import BlockForest
from biconpart.exact.pricing.dynamic_program.completion_bounds import CompletionBounds
from biconpart.exact.pricing.dynamic_program.state_table import StateTable
from biconpart.exact.pricing.dynamic_program.subsets import JoinSubsets
from biconpart.exact.pricing.dynamic_program.weight_relaxation import WeightRelaxation
from biconpart.exact.pricing.parameters import PricingParameters

PART = -1  # the state of a complete part
WORK_OF_A_MERGE = 12  # of two block forests
UPDATE_SHARE = 3  # completion bounds are updated when that takes at most this many times the joins it serves


class StateEnumeration:
    """A row of `hyperarcs` has two states, and the one that they make together.

    The first states are those of single links. Each node counts at one of its links, and `held` has the one
    or two that count in such a state, or the root for none. Every part that reaches `target` is a hyperpath.
    """

    def __init__(
        self, subsets: JoinSubsets, relaxation: WeightRelaxation, target: float, parameters: PricingParameters
    ) -> None:
        self.subsets = subsets
        self.target = target
        self.rates = len(relaxation.rates)
        self.completion = CompletionBounds(subsets, relaxation)
        self.forest = BlockForest(
            self.subsets.closed_ears, parameters.most_bits, parameters.most_cut_vertices
        )
        self.states = StateTable(len(self.completion.inside), self.rates, len(self.forest.blocks))
        subgraphs, links = len(self.subsets.parent), len(self.subsets.tree.links)
        self.held = np.zeros((4 * links, 2), np.int32)
        self.hyperarcs = np.zeros((2**12, 3), np.int32)
        self.sizes = longs(subgraphs)
        self.effort = longs(subgraphs)
        self.needed = np.zeros(self.rates)
        self.ready = Heap(self.effort)
        self.path_bounds_from = parameters.path_bounds_from
        self.most_states = parameters.most_states
        self.most_hyperarcs = parameters.most_hyperarcs
        self.hyperarc_count = 0
        self.subgraph = -1
        self.state = -1
        self.has_failed = False
        for link in range(links):
            self.begin_link(link, relaxation.amounts)
        self.held = self.held[: self.states.count]
        self.completion_work = self.completion.update()
        self.work = self.completion_work
        self.updated_at = self.work

    def begin_link(self, link: int, amounts: Any) -> None:
        one, other = self.subsets.tree.links[link, 0], self.subsets.tree.links[link, 1]
        self.states.newest = self.states.count
        for row in range(self.subsets.first[link], self.subsets.first[link + 1]):
            subset = row - self.subsets.first[link]
            if one == 0:  # the root is in every subset, and has no place in its number
                subset = 2 * subset + 1
            self.forest.set_link(
                self.subsets.bit[one] * (subset & 1), self.subsets.bit[other] * (subset >> 1)
            )
            state = self.states.number(self.forest, row)
            self.held[state, 0] = one if subset & 1 and self.subsets.counted_at[one] == link else 0
            self.held[state, 1] = other if subset & 2 and self.subsets.counted_at[other] == link else 0
            for rate in range(self.rates):
                amount = amounts[self.held[state, 0], rate] + amounts[self.held[state, 1], rate]
                self.states.amounts[state, rate] = amount
                self.completion.inside[row, rate] = amount
        self.end_subgraph(link)

    @property
    def is_over(self) -> bool:
        return self.subgraph < 0 and not self.ready.size

    def result(self) -> tuple[Any, Any]:
        """`held` and `hyperarcs`."""
        return np.asarray(self.held), np.asarray(self.hyperarcs)[: self.hyperarc_count]

    def advance(self, work: int) -> int:
        """Returns the work done."""
        began = self.work
        pause = self.work + work
        with cython.nogil:
            while self.work < pause and not self.has_failed and (self.subgraph >= 0 or self.ready.size):
                if self.state >= 0:
                    self.merge_with_all(self.state)
                    self.state = self.states.following[self.state]
                elif self.subgraph < 0:
                    self.begin_join(self.ready.pop())
                elif self.subsets.step():
                    self.begin_subset()
                else:
                    self.end_subgraph(self.subgraph)
        return self.work - began

    def begin_join(self, subgraph: int) -> None:
        if self.effort[subgraph] > self.path_bounds_from:
            self.work += self.completion.add_path_bounds(subgraph)
        work_served = self.work - self.updated_at + self.effort[subgraph]
        if UPDATE_SHARE * work_served > self.completion_work + 10_000:
            self.completion_work = self.completion.update()
            self.work += self.completion_work
            self.updated_at = self.work
        self.subgraph = subgraph
        self.states.newest = self.states.count
        self.completion.clear(self.completion.inside, subgraph)
        self.subsets.begin(subgraph)
        self.begin_subset()

    def end_subgraph(self, subgraph: int) -> None:
        """Small joins go first, so that the large ones have the best completion bound."""
        self.sizes[subgraph] = self.states.count - self.states.newest + 1
        self.completion.is_done[subgraph] = True
        self.subgraph = -1
        parent = self.subsets.parent[subgraph]
        if parent >= 0:
            one = self.subsets.tree.children[parent, 0]
            other = self.subsets.tree.children[parent, 1]
            if self.sizes[one] and self.sizes[other]:
                self.subsets.begin(parent)
                shared = self.subsets.tree.width[one] + self.subsets.tree.width[other] - self.subsets.count
                self.effort[parent] = self.sizes[one] * self.sizes[other] >> shared
                self.ready.lower(parent)

    def begin_subset(self) -> None:
        self.work += 1
        if self.set_needed(cython.address(self.completion.inside[self.subsets.one, 0])):
            self.state = self.states.head[self.subsets.one]

    def set_needed(self, amounts: Any) -> bool:
        """What a state of the other child must add to these amounts. False if none does."""
        outside = cython.address(self.completion.outside[self.subsets.whole, 0])
        for rate in range(self.rates):
            self.needed[rate] = self.target - amounts[rate] - outside[rate]
        return self.suffice(cython.address(self.completion.inside[self.subsets.other, 0]))

    def suffice(self, amounts: Any) -> bool:
        rate = 0
        while rate < self.rates and amounts[rate] >= self.needed[rate]:
            rate += 1
        return rate == self.rates

    def merge_with_all(self, one: int) -> None:
        self.work += 1
        if self.set_needed(cython.address(self.states.amounts[one, 0])):
            other = self.states.head[self.subsets.other]
            while other >= 0 and not self.has_failed:
                self.work += 1
                if self.suffice(cython.address(self.states.amounts[other, 0])):
                    self.merge(one, other)
                other = self.states.following[other]

    def merge(self, one: int, other: int) -> None:
        self.work += WORK_OF_A_MERGE
        first = cython.address(self.states.first[0])
        blocks = cython.address(self.states.blocks[0])
        self.forest.load(blocks + first[one], first[one + 1] - first[one], self.states.tag[one] & 1)
        self.forest.add(blocks + first[other], first[other + 1] - first[other], self.states.tag[other] & 1)
        if not self.forest.settle(self.subsets.chosen, self.subsets.leaving, self.subsets.has_root):
            return
        is_full = self.hyperarc_count == self.most_hyperarcs or self.states.count >= self.most_states
        if is_full or self.forest.is_too_intricate:
            self.has_failed = True
            return
        made = PART if self.forest.is_a_part else self.keep(one, other)
        if self.hyperarc_count == len(self.hyperarcs):
            with cython.gil:
                self.hyperarcs = lengthened(self.hyperarcs)
        self.hyperarcs[self.hyperarc_count, 0] = one
        self.hyperarcs[self.hyperarc_count, 1] = other
        self.hyperarcs[self.hyperarc_count, 2] = made
        self.hyperarc_count += 1

    def keep(self, one: int, other: int) -> int:
        before = self.states.count
        state = self.states.number(self.forest, self.subsets.whole)
        amounts = cython.address(self.states.amounts[state, 0])
        inside = cython.address(self.completion.inside[self.subsets.whole, 0])
        for rate in range(self.rates):
            amount = self.states.amounts[one, rate] + self.states.amounts[other, rate]
            amounts[rate] = amount if state == before else max(amounts[rate], amount)
            inside[rate] = max(inside[rate], amount)
        return state
