"""What the kernels of all conditions have in common."""

from biconpart.core.index_set import IndexSet


class Gauge:
    """Says by how much the part in `buses`, whose root comes first, fails one condition, in units of weight.

    A kernel replaces `excess`, `at_site` or both, and adds the arcs that it scans to `work`. The gauges of a
    meter form a short chain through `following`, since a list cannot be read without the interpreter.
    """

    def __init__(self, buses: IndexSet) -> None:
        self.buses = buses
        self.following: Gauge | None = None
        self.work = 0
        self.fails_already = False  # by an earlier test

    def excess(self, most: float) -> float:
        """If it is over `most`, any number over `most` will do."""
        return 0

    def at_site(self, site: int) -> float:
        """The excess that depends on which of its root's `Sites` feeds the part."""
        return 0

    def added_to(self, excess: float, most: float) -> float:
        """With its own and those of the following gauges, until that is over `most`."""
        if excess > most:
            return excess
        self.fails_already = excess > 0
        excess += self.excess(most - excess)
        return excess if self.following is None else self.following.added_to(excess, most)

    def all_at_site(self, site: int) -> float:
        return self.at_site(site) + (0 if self.following is None else self.following.all_at_site(site))

    def collect_work(self) -> int:
        work, self.work = self.work, 0
        return work + (0 if self.following is None else self.following.collect_work())
