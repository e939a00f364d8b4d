"""The pricing subproblem of one root: find the valid part with the most profit."""

from dataclasses import dataclass

from biconpart.core.problem import Doubles, Ints, Mask


@dataclass(frozen=True, eq=False)
class PricingProblem:
    """A part of `allowed` nodes has their `profit`, less the price of each cut of which it holds two nodes.

    Nodes are those of the root's domain, with the root as 0. `triples` are the subset-row cuts, with FREE in
    place of any other node. The root alone is a part, and has the profit 0.
    """

    profit: Doubles
    allowed: Mask
    triples: Ints
    cut_prices: Doubles

    @property
    def has_cuts(self) -> bool:
        return len(self.triples) > 0
