"""From the edges that a user lists to distinct links, and the double circuits among them."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.errors import InputError, InputWarning

MIRRORED = 0.9  # a list with this share of its links in both directions gives each link twice


@dataclass(frozen=True)
class IndexedEdges:
    """Edges whose ends are already positions in the node list, which spares a look-up for each.

    `reverse` says what an edge's reverse is, where that is known: the "same" circuit, or a "parallel" one.
    A file that is a `multigraph` declares that its links are undirected, and may be parallel.
    """

    pairs: NDArray[np.integer]
    directed: bool = False
    reverse: str | None = None
    multigraph: bool = False


@dataclass(frozen=True)
class Links:
    """Each link once, lower end first, sorted. `doubles` lists again those that have a parallel one."""

    distinct: NDArray[np.int32]
    doubles: NDArray[np.int32]

    @property
    def circuits(self) -> NDArray[np.int32]:
        """A third circuit changes nothing, so none is kept."""
        return np.concatenate([self.distinct, self.doubles])


def indexed_edges(
    edges: Iterable[Sequence[Hashable]],
    index: Mapping[Hashable, int],
    directed: bool = False,
    multigraph: bool = False,
) -> IndexedEdges:
    try:
        ends = np.fromiter((end for u, v in edges for end in (index[u], index[v])), dtype=np.int32)
    except KeyError as error:
        raise InputError(f"an edge ends at {error.args[0]!r}, which is not among the nodes") from None
    except (TypeError, ValueError):
        raise InputError("every edge must be a pair of nodes") from None
    return IndexedEdges(ends.reshape(-1, 2), directed, multigraph=multigraph)


def fold(edges: IndexedEdges, node_count: int) -> Links:
    """Unless the edges say, a reverse is the same circuit in a directed graph and in a mirrored list."""
    tails, heads = edges.pairs.T
    keys = np.minimum(tails, heads).astype(np.int64) * node_count + np.maximum(tails, heads)
    arcs = np.sort((2 * keys + (tails > heads))[tails != heads])
    is_first = np.diff(arcs >> 1, prepend=-1) != 0
    distinct = arcs[is_first] >> 1
    doubles = distinct[:0]
    if len(distinct) < len(arcs):
        link = np.cumsum(is_first) - 1
        forward, back = np.bincount(2 * link + (arcs & 1), minlength=2 * len(distinct)).reshape(-1, 2).T
        both_ways = (forward > 0) & (back > 0)
        usual = "same" if edges.directed or both_ways.mean() >= MIRRORED else "parallel"
        is_one = both_ways & ((edges.reverse or usual) == "same")
        doubles = distinct[np.where(is_one, np.minimum(forward, back), forward + back) > 1]
    return Links(
        *(np.column_stack(np.divmod(kept, node_count)).astype(np.int32) for kept in (distinct, doubles))
    )


def warn_of_folding(edges: IndexedEdges, links: Links, count_doubles: bool) -> None:
    listed = len(edges.pairs)
    loops = np.count_nonzero(edges.pairs[:, 0] == edges.pairs[:, 1])
    repeats = listed - loops - len(links.distinct)
    if count_doubles and repeats:
        repeats = listed - loops - _rows_of_doubles(edges, links) - len(links.distinct) + len(links.doubles)
    if repeats or loops or edges.directed:
        message = f"folded {repeats} repeated or reversed link(s) and left out {loops} loop(s)"
        if edges.directed:
            message = f"ignored the direction of {listed} link(s), {message}"
        if count_doubles and repeats:
            message += "; a link that is merely given in both directions is no double circuit"
        warnings.warn(message, InputWarning, stacklevel=3)


def _rows_of_doubles(edges: IndexedEdges, links: Links) -> int:
    place = np.array([2**32, 1])
    return int(np.isin(np.sort(edges.pairs, axis=1) @ place, links.doubles @ place).sum())


def component_of_each(size: int, links: NDArray[np.integer]) -> NDArray[np.signedinteger]:
    """For each of `size` nodes, the number of its connected component."""
    from scipy import sparse
    from scipy.sparse import csgraph

    graph = sparse.coo_array((np.ones(len(links)), tuple(links.T)), (size, size))
    return csgraph.connected_components(graph, directed=False)[1]
