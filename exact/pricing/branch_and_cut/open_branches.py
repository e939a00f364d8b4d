"""The open branches of the search, in an order between best bound first and depth first."""

import cython
import numpy as np

from biconpart.core.problem import ints
from biconpart.exact.pricing.branch_and_cut.branch import Branch

MOST_BYTES = 12_000_000  # beyond that the search goes depth first, which takes no more room
BAND = 0.4  # the share of the branches that a sweep opens


class OpenBranches:
    """Branches are linked in the tree's order, from the empty entry 0. A sweep opens those above a
    `threshold`, and their children. So the highest bounds fall, and yet each LP is much like the last.

    A branch has the `bound` of its parent, and its last fixing: a `node`, and the `change` to its value.
    """

    def __init__(self, size: int, bound: float) -> None:
        self.states = np.ones((2, size), np.uint8)  # lower + upper
        self.bound = np.array([-1e300, bound])
        self.change = np.zeros(2)
        self.following = np.array([1, -1], np.int32)
        self.node = ints(2, -1)
        self.states[1, 0] = 2
        self.before = 0
        self.spare = -1
        self.threshold = 1e300

    def highest(self) -> float:
        return float(np.max(self.bound))

    def begin_sweep(self) -> None:
        bounds = np.sort(self.bound)
        bounds = bounds[bounds > -1e300]
        is_full = len(bounds) * self.states.shape[1] > MOST_BYTES
        self.before = 0
        self.threshold = -1e299 if is_full else bounds[int((1 - BAND) * len(bounds))]

    def current(self) -> int:
        """The next branch of the sweep, or -1 at its end."""
        while self.following[self.before] >= 0 and self.bound[self.following[self.before]] < self.threshold:
            self.before = self.following[self.before]
        return self.following[self.before]

    def fetch(self, entry: int, branch: Branch) -> None:
        for node in range(branch.size):
            branch.lower[node] = self.states[entry, node] == 2
            branch.upper[node] = self.states[entry, node] > 0

    def close(self) -> None:
        """Remove the current branch."""
        entry = self.following[self.before]
        self.following[self.before] = self.following[entry]
        self.following[entry] = self.spare
        self.spare = entry
        self.bound[entry] = -1e300

    def split(self, branch: Branch, bound: float, node: int, value: float) -> None:
        """Replace the current one by `branch` with the node, and then without. The LP had it at `value`."""
        if self.spare < 0:
            with cython.gil:
                self.grow()
        first = self.following[self.before]
        second = self.spare
        self.spare = self.following[second]
        self.following[second] = self.following[first]
        self.following[first] = second
        for other in range(branch.size):
            self.states[first, other] = branch.lower[other] + branch.upper[other]
            self.states[second, other] = self.states[first, other]
        self.states[first, node] = 2
        self.states[second, node] = 0
        self.change[first] = 1 - value
        self.change[second] = -value
        self.bound[first] = bound
        self.bound[second] = bound
        self.node[first] = node
        self.node[second] = node

    def grow(self) -> None:
        count = len(self.bound)
        self.states = np.concatenate([self.states, self.states])
        self.bound = np.append(self.bound, np.full(count, -1e300))
        self.change = np.tile(self.change, 2)
        self.node = np.tile(self.node, 2)
        self.following = np.concatenate(
            [self.following, np.arange(count + 1, 2 * count), [-1]], dtype=np.int32
        )
        self.spare = count
