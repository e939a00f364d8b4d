"""The labels and the frontier of one search for cheap paths."""

from biconpart.core.problem import ints, longs
from biconpart.core.shaping.buckets import Buckets

FARTHEST = 2**30  # distances stop here, so that they never overflow


class Forest:
    """A node that is `seen` in this `search` has a path along `parent`: its tolls and its weight."""

    def __init__(self, size: int) -> None:
        self.seen = longs(size)
        self.weight = longs(size)
        self.parent = ints(size)
        self.distance = ints(size)
        self.frontier = Buckets(2 * size)
        self.search = 0

    def clear(self) -> None:
        self.search += 1
        self.frontier.clear()

    def reach(self, node: int, parent: int, distance: int, weight: int, estimate: int) -> None:
        """Label `node`, and queue it by its distance and an `estimate` of the way that is left."""
        if distance < FARTHEST:
            self.seen[node] = self.search
            self.parent[node] = parent
            self.distance[node] = distance
            self.weight[node] = weight
            self.frontier.put(max(distance + estimate, 0), node, distance)

    def nearest(self) -> int:
        """Take a node off the frontier. -1 if there is none."""
        while self.frontier.summary:
            node = self.frontier.pop()
            if self.frontier.tag == self.distance[node]:
                return node
        return -1
