"""Which parts to regrow: the paper's GrowR and GrowN."""

from biconpart.core.index_set import IndexSet
from biconpart.core.rng import Rng
from biconpart.heuristics.paper.growth import Growth

ATTEMPTS = 10  # GrowN's N: sets tried before their size goes up by one


class Selection:
    """Fills `chosen`. The caller keeps `short`, the parts below their limit, up to date and not empty."""

    def __init__(self, growth: Growth, rng: Rng) -> None:
        self.growth = growth
        self.rng = rng
        self.parts = len(self.growth.roots)
        self.chosen = IndexSet(self.parts)
        self.frontier = IndexSet(self.parts)
        self.short = IndexSet(self.parts)
        self.crossed = IndexSet(len(self.growth.owner))
        self.last_met = -1  # a border meets the same part many times in a row

    def everything(self) -> None:
        for part in range(self.parts):
            self.chosen.add(part)

    def at_random(self, size: int) -> bool:
        """GrowR: a short part, a part beside an uncovered node, and any others. False if none."""
        self.chosen.size = 0
        self.chosen.add(self.short.items[self.rng.below(self.short.size)])
        self.frontier.size = 0
        while self.frontier.size < self.parts:
            part = self.rng.below(self.parts)
            if self.frontier.has(part):
                continue
            self.frontier.add(part)
            if self.borders_free(part):
                self.chosen.add(part)
                while self.chosen.size < min(size, self.parts):
                    self.chosen.add(self.rng.below(self.parts))
                return True
        return False

    def by_neighbours(self, size: int) -> bool:
        """GrowN: a connected set with a short part and a part beside an uncovered node. False if none."""
        while size < self.parts:
            for _ in range(ATTEMPTS):
                if self.gather(self.short.items[self.rng.below(self.short.size)], size):
                    return True
            # A set that ran out of neighbours would be no different at a larger size.
            size = size + 1 if self.chosen.size == size else self.parts
        offset = self.rng.below(self.short.size)
        for position in range(self.short.size):
            if self.gather(self.short.items[(offset + position) % self.short.size], size):
                return True
        return False

    def gather(self, first: int, size: int) -> bool:
        """Parts are neighbours if an edge joins them, or a path of uncovered nodes."""
        self.chosen.size = 0
        self.frontier.size = 0
        self.crossed.size = 0
        self.last_met = -1
        part = first
        while True:
            self.chosen.add(part)
            if self.chosen.size >= size:
                break
            position = self.crossed.size
            node = self.growth.roots[part]
            while node >= 0:
                self.look_around(node)
                node = self.growth.following[node]
            while position < self.crossed.size:
                self.look_around(self.crossed.items[position])
                position += 1
            if self.frontier.size == 0:
                break
            part = self.frontier.items[self.rng.below(self.frontier.size)]
            self.frontier.put(part, False)
        return self.crossed.size > 0 or self.borders_free(part)

    def look_around(self, node: int) -> None:
        own = self.growth.owner[node]
        self.growth.work += self.growth.start[node + 1] - self.growth.start[node]
        for arc in range(self.growth.start[node], self.growth.start[node + 1]):
            part = self.growth.owner[self.growth.adjacent[arc]]
            if part < 0:
                self.crossed.add(self.growth.adjacent[arc])
            elif (part != own) & (part != self.last_met):
                self.last_met = part
                if not self.chosen.has(part):
                    self.frontier.add(part)

    def borders_free(self, part: int) -> bool:
        node = self.growth.roots[part]
        while node >= 0:
            self.growth.work += self.growth.start[node + 1] - self.growth.start[node]
            for arc in range(self.growth.start[node], self.growth.start[node + 1]):
                if self.growth.owner[self.growth.adjacent[arc]] < 0:
                    return True
            node = self.growth.following[node]
        return False
