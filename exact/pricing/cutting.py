"""Finds subset-row cuts for branch and price."""

import numpy as np
from scipy import sparse

from biconpart.exact.packing.triples import violated_triples
from biconpart.exact.pricing.lagrangian import Lagrangian, Support

NEW_PER_ROOT, LEAST_NEW = 3, 20
FULL = 0.8  # only nodes that are held this much go into cuts
WITH_TABLES = 0.8  # the least share of the roots
DEAR = 15_000_000  # arcs for one root's tables
IDLE = 1e-3  # a cut with a lower price is dropped


def is_affordable(lagrangian: Lagrangian) -> bool:
    """Each round makes the tables larger, and every later pass pays for that."""
    works = [pricer.work for pricer in lagrangian.pricers if pricer.has_tables]
    return len(works) >= WITH_TABLES * len(lagrangian.pricers) and max(works) < DEAR


def add_cuts(lagrangian: Lagrangian, support: Support) -> bool:
    """Those that the `support` breaks take the place of the idle ones. False if there are none."""
    size, prices = lagrangian.run.problem.size, lagrangian.prices
    support = [(column, share) for column, share in support if not column.pricer.is_exempt]
    if not support:
        return False
    first = np.cumsum([0, *(len(column.nodes) for column, _ in support)])
    nodes = np.concatenate([column.nodes for column, _ in support])
    parts = sparse.csr_array((np.ones(len(nodes)), nodes, first), (len(support), size))
    is_kept = prices[size:] > IDLE
    kept = lagrangian.triples[is_kept]
    known = set(map(tuple, kept.tolist()))
    shares = np.array([share for _, share in support])
    # Nodes in the same parts give the same cut here, and the dearest is the hardest for new parts to avoid.
    full = np.flatnonzero(shares @ parts > FULL)
    full = full[np.argsort(-prices[full], kind="stable")]
    marks = np.random.RandomState(0).random_sample(len(support)) @ parts
    nodes = np.sort(full[np.unique(marks[full], return_index=True)[1]])
    broken = [tuple(nodes[list(triple)].tolist()) for triple in violated_triples(parts[:, nodes], shares)]
    new = [triple for triple in broken if triple not in known]
    new = new[: max(LEAST_NEW, NEW_PER_ROOT * len(lagrangian.pricers))]
    if new:
        lagrangian.set_triples(np.concatenate([kept, np.array(new, np.int32)]))
        lagrangian.set_prices(np.concatenate([prices[:size], prices[size:][is_kept], np.zeros(len(new))]))
    return bool(new)
