"""Makes a valid solution of parts that still overlap."""

from biconpart.core.problem import Ints
from biconpart.heuristics.negotiation.bidder import Bidder

RESPECT = 0.3  # the share of its price that a free node costs, so that the dear ones are taken last


def settle(bidder: Bidder, owner: Ints) -> None:
    """Fill `owner`, which is all free. A shared node goes to one part, and all grow into what is left."""
    first = bidder.rng.below(len(bidder.held))
    _share_out(bidder, owner, first)
    _grow(bidder, owner, first)


def _share_out(bidder: Bidder, owner: Ints, first: int) -> None:
    """Each part in turn takes what is valid of what the earlier ones left."""
    for turn in range(len(bidder.held)):
        part = (first + turn) % len(bidder.held)
        _take_up(bidder, part, owner, -1)
        bidder.draft.cut_back()
        for position in range(bidder.draft.count):
            owner[bidder.draft.members[position]] = part


def _grow(bidder: Bidder, owner: Ints, first: int) -> None:
    for node in range(len(owner)):
        bidder.market.closed[node] = owner[node] >= 0
        bidder.market.cost[node] = RESPECT * bidder.market.price[node]
    for turn in range(len(bidder.held)):
        part = (first + turn) % len(bidder.held)
        _take_up(bidder, part, owner, part)
        bidder.reshaper.grow(-1, 0.0)
        if bidder.draft.excess(0) > 0:
            _give_up(bidder, owner)
        for position in range(bidder.draft.count):
            owner[bidder.draft.members[position]] = part
            bidder.market.closed[bidder.draft.members[position]] = True
    for node in range(len(owner)):
        bidder.market.closed[node] = owner[node] >= 0 and bidder.draft.roots[owner[node]] == node
        bidder.market.use(node, 0)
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
    for entry in range(bidder.shelf.first[slot], bidder.shelf.first[slot] + bidder.shelf.count[slot]):
        if owner[bidder.shelf.nodes[entry]] == label:
            bidder.draft.add(bidder.shelf.nodes[entry])
