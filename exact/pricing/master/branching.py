"""Branching on a node that the LP shares between roots: one root alone may hold it, or that root may not."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from biconpart.core.problem import Doubles
from biconpart.exact.pricing.master.lagrangian import Lagrangian
from biconpart.exact.pricing.master.subgradient import Subgradient
from biconpart.exact.pricing.subproblem.pricer import Support

TRIAL_STEPS = 30  # of each length, in strong branching
TRIAL_LENGTHS = (0.05, 0.015)


class Candidate(NamedTuple):
    node: int
    part: int


class Decision(NamedTuple):
    node: int
    part: int
    is_reserved: bool  # for that part; if not, the node is for any other


def impose(lagrangian: Lagrangian, decisions: tuple[Decision, ...], prices: Doubles) -> None:
    """Decisions only ban nodes, so the pricing problems keep their form."""
    for pricer in lagrangian.pricers:
        pricer.banned[:] = False
        for node, part, is_reserved in decisions:
            if (part == pricer.index) != is_reserved:
                pricer.banned[node] = True
    lagrangian.set_prices(prices)


def candidates(support: Support, prices: Doubles, least_share: float = 1e-9) -> list[Candidate]:
    """For each part, a dear node that it shares evenly with the others. With none, the LP is whole."""
    support = [(column, share) for column, share in support if column.is_allowed]
    if not support:
        return []
    sizes = [len(column.nodes) for column, _ in support]
    nodes = np.concatenate([column.nodes for column, _ in support])
    parts = np.repeat([column.pricer.index for column, _ in support], sizes)
    shares = np.repeat([share for _, share in support], sizes)
    held = sparse.coo_array((shares, (nodes, parts))).tocsr().tocoo()  # which adds up repeated entries
    held_by_others = np.bincount(held.row, held.data)[held.row] - held.data
    evenness = np.minimum(held.data, held_by_others)
    order = np.argsort(-evenness * (0.5 + prices[held.row]), kind="stable")
    node_of: dict[int, int] = {}
    for entry in order[evenness[order] > least_share].tolist():
        if held.row[entry] not in node_of.values():
            node_of.setdefault(int(held.col[entry]), int(held.row[entry]))
    return [Candidate(node, part) for part, node in node_of.items()]


def strongest(
    lagrangian: Lagrangian, subgradient: Subgradient, decisions: tuple[Decision, ...], tried: list[Candidate]
) -> Candidate:
    """Strong branching by the product rule, with a few steps over the known columns in place of an LP."""
    prices = lagrangian.prices

    def estimate(*more: Decision) -> float:
        impose(lagrangian, (*decisions, *more), prices)
        for length in TRIAL_LENGTHS:
            lagrangian.set_prices(subgradient.step(TRIAL_STEPS, length))
        return lagrangian.estimate

    unbranched = estimate() + 0.05 * lagrangian.unit

    def score(candidate: Candidate) -> float:
        reserved = unbranched - estimate(Decision(*candidate, is_reserved=True))
        banned = unbranched - estimate(Decision(*candidate, is_reserved=False))
        return max(reserved, 1e-3) * max(banned, 1e-3)

    return max(tried, key=score)
