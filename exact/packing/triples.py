"""Subset-row cuts: of any three nodes, at most one chosen part can hold two or more."""

from collections import Counter

import numpy as np
from scipy import sparse

from biconpart.core.problem import Doubles

LEAST_VIOLATION = 0.02
CUTS_PER_NODE = 2  # in one round; more mostly say the same again


def violated_triples(parts: sparse.csr_array, values: Doubles) -> list[tuple[int, int, int]]:
    """The worst triples for the fractional `values` of `parts`, at most one for each lowest node."""
    by_node = parts.tocsc()
    found = []
    for first in np.flatnonzero(np.diff(by_node.indptr) > 1).tolist():
        holders = by_node.indices[by_node.indptr[first] : by_node.indptr[first + 1]]
        others = np.unique(parts[holders].indices)
        others = others[others > first]
        if len(others) < 2:
            continue
        holds = by_node[:, others].toarray()
        rows = np.flatnonzero(holds.any(axis=1))
        holds = holds[rows].astype(np.float64)
        holds_first = np.isin(rows, holders)
        # Parts with two of the three: the sum over the three pairs, less twice the parts with all.
        with_first = (values[rows] * holds_first) @ holds
        load = (
            with_first[:, None] + with_first + (holds.T * np.where(holds_first, -1, 1) * values[rows]) @ holds
        )
        np.fill_diagonal(load, 0)
        second, third = np.unravel_index(load.argmax(), load.shape)
        if load[second, third] > 1 + LEAST_VIOLATION:
            found.append((load[second, third], (first, int(others[second]), int(others[third]))))
    used: Counter[int] = Counter()
    triples = []
    for _, triple in sorted(found, reverse=True):
        if all(used[node] < CUTS_PER_NODE for node in triple):
            used.update(triple)
            triples.append(triple)
    return triples
