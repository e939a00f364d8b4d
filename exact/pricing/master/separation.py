"""Separates subset-row cuts: of any three nodes, at most one chosen part can hold two or more."""

import numpy as np
from scipy import sparse

from biconpart.core.problem import Doubles, Longs
from biconpart.exact.packing.triples import violated_triples
from biconpart.exact.pricing.master.lagrangian import Lagrangian
from biconpart.exact.pricing.subproblem.pricer import Support

NEW_PER_ROOT = 3
LEAST_NEW = 20
FULL = 0.8  # only nodes that are held this much go into cuts
PAYING_SHARE = 0.8  # of the roots, which must be priced by the dynamic program
MOST_WORK = 15_000_000  # of one root's dynamic program
IDLE_PRICE = 1e-3  # a cut with a lower price is dropped


def cuts_are_affordable(lagrangian: Lagrangian) -> bool:
    """Each round of cuts adds labels, and all later exact pricing pays for that."""
    works = [pricer.work for pricer in lagrangian.pricers if pricer.uses_dynamic_program]
    return len(works) >= PAYING_SHARE * len(lagrangian.pricers) and max(works) < MOST_WORK


def add_cuts(lagrangian: Lagrangian, support: Support) -> bool:
    """Those that the `support` breaks take the place of the idle ones. False if there are none."""
    support = [(column, share) for column, share in support if not column.pricer.is_exempt]
    if not support:
        return False
    node_prices, cut_prices = np.split(lagrangian.prices, [lagrangian.run.problem.size])
    first = np.cumsum([0, *(len(column.nodes) for column, _ in support)])
    members = np.concatenate([column.nodes for column, _ in support])
    parts = sparse.csr_array((np.ones(len(members)), members, first), (len(support), len(node_prices)))
    shares = np.array([share for _, share in support])
    nodes = _candidates(parts, shares, node_prices)
    broken = [tuple(nodes[list(triple)].tolist()) for triple in violated_triples(parts[:, nodes], shares)]

    is_kept = cut_prices > IDLE_PRICE
    kept = lagrangian.triples[is_kept]
    known = set(map(tuple, kept.tolist()))
    new = [triple for triple in broken if triple not in known]
    new = new[: max(LEAST_NEW, NEW_PER_ROOT * len(lagrangian.pricers))]
    if new:
        lagrangian.set_triples(np.concatenate([kept, np.array(new, np.int32)]))
        lagrangian.set_prices(np.concatenate([node_prices, cut_prices[is_kept], np.zeros(len(new))]))
        lagrangian.run.monitor.add("cuts", len(new))
    return bool(new)


def _candidates(parts: sparse.csr_array, shares: Doubles, prices: Doubles) -> Longs:
    """Nodes in the same parts give the same cut.

    The dearest of them is the hardest for new parts to avoid.
    """
    full = np.flatnonzero(shares @ parts > FULL)
    full = full[np.argsort(-prices[full], kind="stable")]
    signature = np.random.RandomState(0).random_sample(len(shares)) @ parts
    return np.sort(full[np.unique(signature[full], return_index=True)[1]])
