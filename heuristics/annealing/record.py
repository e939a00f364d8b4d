"""Keeps the best valid solution while the search wanders through overfull ones."""

import numpy as np

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import ints
from biconpart.heuristics.annealing.assignment import Assignment
from biconpart.heuristics.annealing.move import Move

TRIES = 40  # members to try for each cut
MOST_WORK = 5_000_000  # arcs that trimming may scan, plus a share for each arc of the graph


class Record:
    """`owner` is the best valid solution so far and `value` its value. The partition must start valid."""

    def __init__(self, state: Assignment, move: Move) -> None:
        self.state = state
        self.move = move
        self.owner = np.array(state.owner)
        self.value = state.covered
        self.trimmed = IndexSet(len(state.owner))
        self.before = ints(len(state.owner))
        self.next_trim = 0

    def update(self) -> None:
        """Call after each commit."""
        if self.state.excess == 0:
            if self.state.covered >= self.value:  # an equal one too, so that regions drift
                self.save()
        elif self.is_promising() and self.state.work >= self.next_trim:
            self.save_trimmed()

    def is_promising(self) -> bool:
        """Whether it would be a record if the excess cost no more than its weight."""
        return self.state.covered - self.state.rate * self.state.excess > self.value

    def save(self) -> None:
        for position in range(self.state.changed.size):
            node = self.state.changed.items[position]
            self.owner[node] = self.state.owner[node]
        self.state.changed.size = 0
        self.value = self.state.covered

    def save_trimmed(self) -> None:
        """Cut the overfull parts down to size, save that if it is a record, and put the nodes back."""
        began = self.state.work
        work_limit = began + MOST_WORK + 20 * len(self.state.adjacent)
        self.trimmed.size = 0
        while self.state.excess and self.is_promising():
            if self.state.work > work_limit:
                break
            self.trim(self.state.overfull.items[0])
        if self.state.excess == 0 and self.state.covered > self.value:
            self.save()
        for position in range(self.trimmed.size):
            node = self.trimmed.items[position]
            self.state.assign(node, self.before[node])
        self.state.commit()
        # Trimming gets a twentieth of the work.
        self.next_trim = self.state.work + 20 * (self.state.work - began)

    def trim(self, part: int) -> None:
        """Release the member that leaves the most value, of a few tried."""
        best, most = -1, 0.0
        for _ in range(min(self.state.count[part], TRIES)):
            node = self.state.next_member(part)
            if self.state.is_root[node]:
                continue
            self.move.release(node)
            load = self.state.load[part]
            lost = 0.0
            for position in range(self.state.moved.size):
                lost += self.state.values[self.state.moved.items[position]] / self.state.rate
            self.state.roll_back()
            # A weightless node helps only as a last resort.
            kept = self.state.load[part] - lost if load < self.state.load[part] else 0.0
            if best < 0 or kept > most:
                best, most = node, kept
            if kept >= self.state.limits[part]:
                break
        self.move.release(best)
        for position in range(self.state.moved.size):
            node = self.state.moved.items[position]
            self.trimmed.add(node)
            self.before[node] = part
        self.state.commit()
