"""Subset-row cuts in a hypergraph. A cut is paid where two subgraphs join that each hold one of its nodes."""

import cython
import numpy as np

from biconpart.core.problem import ints
from biconpart.exact.pricing.dynamic_program.hypergraph import Hypergraph
from biconpart.exact.pricing.dynamic_program.weight_relaxation import WeightRelaxation

PRIME = 67  # the powers of 2 that fit in a word leave different remainders


class CutStates:
    """A set of cuts is so many `words` of bits.

    The state of a link has `paid` for some, and holds one node of those in `odd`. `open` has for each state
    the cuts of which the rest of a part may hold a node. The root is such a rest, for a complete part.
    """

    def __init__(self, hypergraph: Hypergraph, relaxation: WeightRelaxation) -> None:
        self.hypergraph = hypergraph
        held = np.asarray(hypergraph.held)
        is_live = np.isin(relaxation.triples, np.append(held, 0)).sum(axis=1) > 1
        self.words = (is_live.sum() + 63) // 64
        self.charges = relaxation.charges[is_live]
        is_member = np.zeros((len(relaxation.weights) + 1, 64 * max(self.words, 1)), bool)
        is_member[relaxation.triples[is_live], np.arange(is_live.sum())[:, None]] = True
        masks = np.packbits(is_member, axis=1, bitorder="little").view("<u8")
        self.open, self.odd = np.zeros((2, self.hypergraph.count, masks.shape[1]), np.uint64)
        np.asarray(self.open)[self.hypergraph.count - 1] = masks[0]
        masks[0] = 0
        np.asarray(self.odd)[: len(held)] = masks[held[:, 0]] ^ masks[held[:, 1]]
        self.paid = np.zeros(len(held))
        self.place = ints(PRIME)
        np.asarray(self.place)[2 ** np.arange(64, dtype=np.uint64) % PRIME] = np.arange(64)
        self.fill(np.ascontiguousarray(masks[held[:, 0]] & masks[held[:, 1]]))

    def fill(self, both: np.ndarray) -> None:
        with cython.nogil:
            for word in range(self.words):
                for state in range(len(both)):
                    self.paid[state] += self.cost(both[state, word], word)
                for hyperarc in range(len(self.hypergraph.hyperarcs)):
                    self.go_up(hyperarc, word)
                for hyperarc in range(len(self.hypergraph.hyperarcs) - 1, -1, -1):
                    self.go_down(hyperarc, word)

    def go_up(self, hyperarc: int, word: int) -> None:
        one = self.hypergraph.hyperarcs[hyperarc, 0]
        other = self.hypergraph.hyperarcs[hyperarc, 1]
        made = self.hypergraph.hyperarcs[hyperarc, 2]
        self.odd[made, word] |= self.odd[one, word] | self.odd[other, word]

    def go_down(self, hyperarc: int, word: int) -> None:
        one = self.hypergraph.hyperarcs[hyperarc, 0]
        other = self.hypergraph.hyperarcs[hyperarc, 1]
        made = self.hypergraph.hyperarcs[hyperarc, 2]
        self.open[one, word] |= self.open[made, word] | self.odd[other, word]
        self.open[other, word] |= self.open[made, word] | self.odd[one, word]

    def cost(self, cuts: int, word: int) -> float:
        total = 0.0
        while cuts:
            total += self.charges[64 * word + self.place[(cuts & ~(cuts - 1)) % PRIME]]
            cuts &= cuts - 1
        return total
