"""Gives a bare root its first cycle: out to a far node, and back another way."""

import cython

from biconpart.core.problem import ints
from biconpart.core.shaping.draft import Draft
from biconpart.core.shaping.forest import Forest

CHOICES = 4  # far nodes to pick the most profitable from


class FirstCycleSearch:
    """The cheapest cycle is often a dead end. One through a far node can leave a crowded place."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.rng = self.draft.rng
        size = len(self.draft.inside)
        self.out = Forest(size)
        self.back = Forest(size)
        self.visited = ints(size)

    def begin_part(self, target: int) -> None:
        """Try for a cycle through `target`, unless that is -1, and else for any."""
        if target < 0 or not self.attempt(target, 1.0):
            share = self.draft.parameters.reach * (0.6 + 0.8 * self.rng.unit())
            if not self.attempt(-1, share):
                self.attempt(-1, share / 2)

    def attempt(self, target: int, share: float) -> bool:
        self.draft.vary(self.draft.parameters.cycle_noise)
        holds = min(self.draft.limit * self.draft.market.scale, len(self.visited))
        visits = self.draft.parameters.visits * (holds + 5) * (1.0 if target >= 0 else self.rng.unit())
        count = self.go_out(target, 2 + visits, share * self.draft.room)
        if count < 2 or (target >= 0 and self.visited[count - 1] != target):
            return False
        far = target if target >= 0 else self.far_node(count)
        self.draft.add_path(cython.address(self.out.parent[0]), far)
        last = self.go_back(
            far, self.out.distance[self.visited[count - 1]], (1.5 * count + 20) / self.rng.unit()
        )
        if last >= 0:
            self.draft.add_path(cython.address(self.back.parent[0]), last)
        # A path's label can understate its weight, if an earlier node on it was reached again.
        if last < 0 or self.draft.room < 0:
            self.draft.truncate(self.draft.bare)
        return self.draft.count > self.draft.bare

    def go_out(self, target: int, visits: float, room: float) -> int:
        """Dijkstra's search from the root. Returns the number of nodes `visited`."""
        self.out.clear()
        self.out.reach(self.draft.root, -1, 0, 0, 0)
        count = 0
        while count < visits:
            node = self.out.nearest()
            if node < 0:
                break
            self.visited[count] = node
            count += 1
            if node == target:
                break
            self.draft.work += 2 + self.draft.start[node + 1] - self.draft.start[node]
            for arc in range(self.draft.start[node], self.draft.start[node + 1]):
                other = self.draft.adjacent[arc]
                weight = self.out.weight[node] + self.draft.weights[other]
                if self.out.seen[other] != self.out.search and weight <= room:
                    toll = self.draft.toll(other)
                    if toll:
                        self.out.reach(other, node, self.out.distance[node] + toll, weight, 0)
        return count

    def far_node(self, count: int) -> int:
        """Parts that are one long ring are the hardest to come upon, so a long way out counts for it."""
        best, most = -1, 0.0
        for _ in range(CHOICES):
            node = self.visited[count - 1 - self.rng.below(count // 2)]
            profit = self.draft.market.weights[node] - self.draft.market.cost[node]
            profit += self.draft.parameters.length_bonus * self.out.weight[node] * self.draft.market.scale
            if best < 0 or profit > most:
                best, most = node, profit
        return best

    def go_back(self, far: int, horizon: int, visits: float) -> int:
        """A* around the members, guided by the way out. Returns the node before the root, or -1."""
        self.back.clear()
        self.back.reach(far, -1, 0, 0, 0)
        while visits > 0:
            visits -= 1
            node = self.back.nearest()
            if node < 0:
                break
            self.draft.work += 2 + self.draft.start[node + 1] - self.draft.start[node]
            for arc in range(self.draft.start[node], self.draft.start[node + 1]):
                other = self.draft.adjacent[arc]
                if self.draft.inside[other]:
                    if other == self.draft.root and (node != far or self.draft.count > self.draft.bare + 1):
                        return node
                    continue
                weight = self.back.weight[node] + self.draft.weights[other]
                toll = self.draft.toll(other) if weight <= self.draft.room else 0
                distance = self.back.distance[node] + toll
                if toll and (
                    self.back.seen[other] != self.back.search or distance < self.back.distance[other]
                ):
                    left = (
                        self.out.distance[other] - toll
                        if self.out.seen[other] == self.out.search
                        else horizon
                    )
                    self.back.reach(other, node, distance, weight, left - self.out.distance[far] // 2)
        return -1
