"""Grows parts side by side, by random ears of uncovered nodes, until none fits."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import INFINITY, log

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import ints
from biconpart.core.rng import Rng
from biconpart.heuristics.annealing.assignment import Assignment
from biconpart.heuristics.annealing.ears import EarSearch

FIRST_VISITS = 2  # nodes that the first search from an arc may expand
DEEPENING = 4  # each further search from it may expand this many times more
MOST_VISITS = 1 << 28
SKIP = 0.5  # the chance that an arc goes to the back of the queue untried
WINDOW = 64  # arcs at the front of a queue among which appeal chooses
RIVALS = 3  # ears among which appeal chooses
LEAST_APPEAL = 1e-200  # stands for 0, so that such nodes still come in a random order, and last


class Grower:
    """Each part has a queue of its arcs to uncovered nodes, where ears start. It is linked through `behind`,
    from a head that has an entry after those of the arcs, to its `back`.

    So a part grows outwards from its root. A search that is cut short goes to the back of the queue and is
    deepened later, which puts short ears before long ones. An arc that starts no ear is dropped: an ear
    through it that fits later ends at a new member, and is found from there.
    """

    def __init__(self, state: Assignment, ears: EarSearch, rng: Rng) -> None:
        parts, arcs = len(state.roots), len(state.adjacent)
        self.state = state
        self.ears = ears
        self.rng = rng
        self.growing = IndexSet(parts)
        self.first_head = arcs
        self.behind = ints(arcs + parts)
        self.back = ints(parts)
        self.visits = ints(arcs)
        self.chosen = ints(len(state.owner))
        self.drawn = ints(RIVALS)
        self.lightest = np.min(state.weights, where=~np.asarray(state.is_root, bool), initial=1 << 62)
        self.appeal: Any = None
        self.met_bad_appeal = False
        self.length = 0

    def enter(self, part: int) -> None:
        """Call it for each part before `grow`, with no change to the assignment under way."""
        if self.growing.has(part):
            return
        self.growing.add(part)
        self.back[part] = self.head(part)
        node = self.state.roots[part]
        for _ in range(self.state.count[part]):
            self.queue_arcs(node, part)
            node = self.state.following[node]

    def grow(self, steered: bool) -> None:
        """If `steered`, by `appeal`. It stops at an appeal that is negative or not finite, and says so."""
        self.met_bad_appeal = False
        while self.growing.size and not self.met_bad_appeal:
            part = self.growing.items[self.rng.below(self.growing.size)]
            has_grown = False
            while not has_grown and self.back[part] != self.head(part) and self.room(part) >= self.lightest:
                has_grown = self.take_appealing_ear(part) if steered else self.take_next_ear(part)
            self.growing.put(part, has_grown)
        self.growing.size = 0

    def take_next_ear(self, part: int) -> bool:
        arc = self.unlink(part, self.head(part))
        if self.state.owner[self.state.adjacent[arc]] >= 0:
            return False
        if self.rng.unit() < SKIP:
            self.append(arc, part)
            return False
        if not self.search(arc, part):
            return False
        self.choose_last_ear()
        self.join(part)
        return True

    def take_appealing_ear(self, part: int) -> bool:
        """Starts, and then one of their ears, are drawn in proportion to their appeal."""
        found, earliest = 0, INFINITY
        while found < RIVALS:
            arc = self.draw_arc(part)
            if arc < 0:
                break
            if not self.search(arc, part):
                continue
            self.drawn[found] = arc
            found += 1
            total = 0.0
            for position in range(self.ears.length):
                total += self.appeal_of(part, self.ears.path[position])
            moment = self.arrival(total / self.ears.length)
            if found == 1 or moment < earliest:
                earliest = moment
                self.choose_last_ear()
        for position in range(found):
            self.insert(self.drawn[position], part, self.head(part))
        if found:
            self.join(part)
        return found > 0

    def draw_arc(self, part: int) -> int:
        """Takes one from the front of the queue, or gives -1 if it is empty."""
        previous = self.head(part)
        seen = 0
        arc = self.behind[previous]
        before_best, earliest = -1, INFINITY
        while arc >= 0 and seen < WINDOW:
            following = self.behind[arc]
            if self.state.owner[self.state.adjacent[arc]] >= 0:
                self.unlink(part, previous)
            else:
                # An arc whose ear has proved long waits, as it would at the back of the queue.
                moment = self.arrival(self.appeal_of(part, self.state.adjacent[arc])) * (1 + self.visits[arc])
                if moment < earliest:
                    before_best, earliest = previous, moment
                previous = arc
                seen += 1
            arc = following
        return self.unlink(part, before_best) if seen else -1

    def arrival(self, rate: float) -> float:
        """Of exponential waiting times, each comes first with a chance in proportion to its rate."""
        return -log(self.rng.unit()) / rate

    def appeal_of(self, part: int, node: int) -> float:
        if node >= self.appeal.shape[1]:  # beside a double circuit, which its far end speaks for
            return LEAST_APPEAL
        appeal = self.appeal[part, node]
        if not 0 <= appeal < INFINITY:
            self.met_bad_appeal = True
            return LEAST_APPEAL
        return max(appeal, LEAST_APPEAL)

    def search(self, arc: int, part: int) -> bool:
        """For an ear that starts with `arc`, which goes back in the queue if the search is cut short."""
        node = self.state.adjacent[arc]
        spare = self.room(part) - self.state.weights[node]
        if spare < self.lightest:  # the node must be an ear by itself
            return spare >= 0 and self.ears.find(node, part, self.room(part), -1, 0)
        if self.ears.find(node, part, self.room(part), -1, self.visits[arc]):
            return True
        if self.ears.was_cut_short and self.visits[arc] < MOST_VISITS:
            self.visits[arc] = DEEPENING * self.visits[arc] + 1
            self.append(arc, part)
        return False

    def choose_last_ear(self) -> None:
        self.length = self.ears.length
        for position in range(self.length):
            self.chosen[position] = self.ears.path[position]

    def join(self, part: int) -> None:
        for position in range(self.length):
            self.state.assign(self.chosen[position], part)
        for position in range(self.length):
            self.queue_arcs(self.chosen[position], part)

    def room(self, part: int) -> int:
        return self.state.limits[part] - self.state.load[part]

    def queue_arcs(self, node: int, part: int) -> None:
        back = self.back[part]
        for arc in range(self.state.start[node], self.state.start[node + 1]):
            # Branch-free, since no processor can predict this test. An arc that fails it is written over.
            is_open = cython.cast(cython.int, self.state.owner[self.state.adjacent[arc]] < 0)
            self.visits[arc] = FIRST_VISITS
            self.behind[back] = arc
            back += is_open * (arc - back)
        self.behind[back] = -1
        self.back[part] = back

    def head(self, part: int) -> int:
        return self.first_head + part

    def append(self, arc: int, part: int) -> None:
        self.insert(arc, part, self.back[part])

    def insert(self, arc: int, part: int, previous: int) -> None:
        self.behind[arc] = self.behind[previous]
        self.behind[previous] = arc
        if self.back[part] == previous:
            self.back[part] = arc

    def unlink(self, part: int, previous: int) -> int:
        """Takes out the arc behind `previous`."""
        arc = self.behind[previous]
        self.behind[previous] = self.behind[arc]
        if self.back[part] == arc:
            self.back[part] = previous
        return arc
