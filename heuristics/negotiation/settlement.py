"""Makes a valid solution of parts that still overlap."""

import cython

from biconpart.core.problem import Ints
from biconpart.heuristics.negotiation.bidder import Bidder
from biconpart.heuristics.negotiation.sweeper import Sweeper

RESPECT = 0.3  # the share of its price that a free node costs, so that the dear ones are taken last


def settle(sweepers: list[Sweeper], owner: Ints) -> None:
    """Fill `owner`, which is all free. A shared node goes to one part, and all grow into what is left."""
    bidder = cython.cast(Sweeper, sweepers[0]).bidder
    first = bidder.rng.below(len(bidder.held))
    for sweeper in sweepers:
        with cython.nogil:
            _share_out(sweeper.bidder, sweeper.parts, owner, first)
    _close_market(bidder, owner)
    for sweeper in sweepers:
        with cython.nogil:
            _grow(sweeper.bidder, sweeper.parts, owner, first)
    _open_market(bidder, owner)


def _share_out(bidder: Bidder, parts: Ints, owner: Ints, first: int) -> None:
    """Each part in turn takes what is valid of what the earlier ones left."""
    for turn in range(len(parts)):
        part = parts[(first + turn) % len(parts)]
        _take_up(bidder, part, owner, -1)
        bidder.draft.cut_back()
        for position in range(bidder.draft.count):
            owner[bidder.draft.members[position]] = part


def _close_market(bidder: Bidder, owner: Ints) -> None:
    for node in range(len(owner)):
        bidder.market.closed[node] = owner[node] >= 0
        bidder.market.cost[node] = RESPECT * bidder.market.price[node]


def _grow(bidder: Bidder, parts: Ints, owner: Ints, first: int) -> None:
    for turn in range(len(parts)):
        part = parts[(first + turn) % len(parts)]
        _take_up(bidder, part, owner, part)
        bidder.reshaper.grow(-1, 0.0)
        if bidder.draft.excess(0) > 0:
            _give_up(bidder, owner)
        for position in range(bidder.draft.count):
            owner[bidder.draft.members[position]] = part
            bidder.market.closed[bidder.draft.members[position]] = True


def _open_market(bidder: Bidder, owner: Ints) -> None:
    for node in range(len(owner)):
        bidder.market.closed[node] = owner[node] >= 0 and bidder.draft.roots[owner[node]] == node
        bidder.market.set_cost(node)
    bidder.draft.work += len(owner)


def _give_up(bidder: Bidder, owner: Ints) -> None:
    """A piece of a shape may fail the conditions that the whole one met."""
    for position in range(1, bidder.draft.count):
        owner[bidder.draft.members[position]] = -1
        bidder.market.closed[bidder.draft.members[position]] = False
    bidder.draft.truncate(1)


def _take_up(bidder: Bidder, part: int, owner: Ints, label: int) -> None:
    """Draft the nodes of the part's shape that have `label`."""
    bidder.draft.begin(part)
    slot = bidder.held[part]
    for entry in range(bidder.shapes.first[slot], bidder.shapes.first[slot] + bidder.shapes.count[slot]):
        if owner[bidder.shapes.nodes[entry]] == label:
            bidder.draft.add(bidder.shapes.nodes[entry])
