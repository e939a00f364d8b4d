"""A solution that is valid after each call, and can go back to its last commit."""

import operator
from collections.abc import Iterable
from typing import Any

import numpy as np

from biconpart.core.index_set import IndexSet
from biconpart.core.problem import Ints, Problem
from biconpart.core.rng import Rng
from biconpart.heuristics.annealing.assignment import Assignment
from biconpart.heuristics.annealing.move import Move
from biconpart.heuristics.annealing.prices import Prices
from biconpart.heuristics.editing.grower import Grower
from biconpart.heuristics.parameters import AnnealingParameters

TOLL = 2  # the most extra steps that the search for an ear charges for another part's node
ALL_VISITS = (1 << 31) - 1


class Editor:
    """Arguments come straight from the user, and are checked here.

    Calls keep the interpreter lock, so no two ever overlap.

    The assignment is committed at the end of each call. `saved` is the caller's last commit, and differs from
    it only at `state.changed`.

    The caller knows the nodes below `visible`. Each other node stands beside a double circuit, and is in a
    part just if both ends of that are.
    """

    def __init__(self, problem: Problem, owner: Ints, visible: int, seed: object) -> None:
        self.state = Assignment(problem, owner)
        self.rng = Rng(seed)
        self.visible = visible
        self.move = Move(
            self.state, Prices(self.state, AnnealingParameters(), problem.typical_weight), self.rng
        )
        self.move.ears.is_exhaustive = bool(np.ptp(problem.weights))
        self.grower = Grower(self.state, self.move.ears, self.rng)
        self.nodes = IndexSet(problem.size)
        self.parts = IndexSet(len(problem.roots))
        self.saved = np.array(self.state.owner)
        self.state.changed.size = 0

    def load(self, number: Any) -> tuple[int, int]:
        """The part as a plain number, and its weight."""
        part = self.as_part(number)
        return part, self.state.load[part]

    def members(self, number: Any) -> list[int]:
        part = self.as_part(number)
        found = []
        node = self.state.roots[part]
        for _ in range(self.state.count[part]):
            if node < self.visible:
                found.append(node)
            node = self.state.following[node]
        return found

    def neighbours(self, number: Any) -> list[int]:
        part = self.as_part(number)
        self.nodes.size = 0
        self.parts.size = 0
        self.last_met = -1  # a border meets the same part many times in a row
        node = self.state.roots[part]
        for _ in range(self.state.count[part]):
            self.look_around(node, part)
            node = self.state.following[node]
        position = 0
        while position < self.nodes.size:
            self.look_around(self.nodes.items[position], part)
            position += 1
        return sorted([self.parts.items[position] for position in range(self.parts.size)])

    def look_around(self, node: int, part: int) -> None:
        for arc in range(self.state.start[node], self.state.start[node + 1]):
            owner = self.state.owner[self.state.adjacent[arc]]
            if owner < 0:
                self.nodes.add(self.state.adjacent[arc])
            elif (owner != part) & (owner != self.last_met):
                self.last_met = owner
                self.parts.add(owner)

    def ears(self, number: Any, count: int, steal: bool) -> list[tuple[int, ...]]:
        """One from each of some random nodes beside the part. No two have the same nodes."""
        part = self.as_part(number)
        room = self.state.limits[part] - self.state.load[part]
        self.gather_starts(part, room, steal)
        found: dict[frozenset[int], tuple[int, ...]] = {}
        while self.nodes.size and len(found) < count:
            node = self.nodes.items[self.rng.below(self.nodes.size)]
            self.nodes.put(node, False)
            if self.move.ears.find(node, part, room, TOLL if steal else -1, ALL_VISITS):
                ear = self.last_ear()
                found[frozenset(ear)] = ear
        return list(found.values())

    def gather_starts(self, part: int, room: int, steal: bool) -> None:
        self.nodes.size = 0
        node = self.state.roots[part]
        for _ in range(self.state.count[part]):
            for arc in range(self.state.start[node], self.state.start[node + 1]):
                other = self.state.adjacent[arc]
                owner = self.state.owner[other]
                may_be_taken = owner < 0 or (steal and owner != part and not self.state.is_root[other])
                if may_be_taken and self.state.weights[other] <= room:
                    self.nodes.add(other)
            node = self.state.following[node]

    def last_ear(self) -> tuple[int, ...]:
        path = [self.move.ears.path[position] for position in range(self.move.ears.length)]
        return tuple([node for node in path if node < self.visible])

    def add(self, number: Any, nodes: Any) -> list[int]:
        """Raises ValueError, and changes nothing, unless the part stays valid."""
        part = self.as_part(number)
        ear = _places("node", nodes, self.visible)
        self.nodes.size = 0
        for node in ear:
            if self.state.is_root[node]:
                raise ValueError(f"node {node} is a root")
            if self.state.owner[node] == part or self.nodes.has(node):
                raise ValueError(f"node {node} would be in part {part} twice")
            self.nodes.add(node)
        self.assign_on_trial(part)
        fits = self.state.load[part] <= self.state.limits[part]
        is_one_block = (
            fits and self.move.repair.blocks.through(self.state.roots[part]) == self.state.count[part]
        )
        self.state.roll_back()
        if not fits:
            raise ValueError(f"the nodes {ear} do not fit in part {part}")
        if not is_one_block:
            raise ValueError(f"the nodes {ear} are no ear of part {part}: it would not survive each failure")
        self.move.ears.length = self.nodes.size
        for position in range(self.nodes.size):
            self.move.ears.path[position] = self.nodes.items[position]
        self.move.take_ear(part)
        return self.commit_losses()

    def commit_losses(self) -> list[int]:
        """Ends a call, and gives the nodes that it has uncovered."""
        lost = []
        for position in range(self.state.moved.size):
            node = self.state.moved.items[position]
            if node < self.visible and self.state.owner[node] < 0 <= self.state.settled[node]:
                lost.append(node)
        self.state.commit()
        lost.sort()
        return lost

    def assign_on_trial(self, part: int) -> None:
        """Of `nodes`, which also gains those beside the double circuits that they bring."""
        count = self.nodes.size
        for position in range(count):
            self.state.assign(self.nodes.items[position], part)
        for position in range(count):
            node = self.nodes.items[position]
            for arc in range(self.state.start[node], self.state.start[node + 1]):
                beside = self.state.adjacent[arc]
                if beside < self.visible or self.state.owner[beside] == part:
                    continue
                one = self.state.adjacent[self.state.start[beside]]
                other = self.state.adjacent[self.state.start[beside] + 1]
                if self.state.owner[one] == self.state.owner[other]:
                    self.state.assign(beside, part)
                    self.nodes.add(beside)

    def drop(self, number: Any) -> list[int]:
        node = _place("node", number, self.visible)
        if self.state.is_root[node]:
            raise ValueError(f"node {node} is a root")
        if self.state.owner[node] >= 0:
            self.move.release(node)
        return self.commit_losses()

    def clear(self, number: Any) -> None:
        part = self.as_part(number)
        node = self.state.following[self.state.roots[part]]
        while node != self.state.roots[part]:
            self.state.assign(node, -1)
            node = self.state.following[node]
        self.state.commit()

    def grow(self, numbers: Any, appeal: Any) -> None:
        """`appeal` is None, or has a row for each part and a column for each visible node."""
        parts = _places("part", numbers, len(self.state.roots))
        self.grower.appeal = appeal
        for part in parts:
            self.grower.enter(part)
        self.grower.grow(appeal is not None)
        self.grower.appeal = None
        if self.grower.met_bad_appeal:
            self.state.roll_back()
            raise ValueError("each appeal must be a finite number that is not negative")
        self.state.commit()

    def commit(self) -> None:
        for position in range(self.state.changed.size):
            node = self.state.changed.items[position]
            self.saved[node] = self.state.owner[node]
        self.state.changed.size = 0

    def undo(self) -> None:
        for position in range(self.state.changed.size):
            node = self.state.changed.items[position]
            self.state.assign(node, self.saved[node])
        self.state.commit()
        self.state.changed.size = 0

    def memory(self) -> tuple[Any, ...]:
        """A copy of all that later calls depend on. Random choices go by the order of a part's members."""
        changed = [self.state.changed.items[position] for position in range(self.state.changed.size)]
        rings = np.array(self.state.following), np.array(self.state.preceding)
        return np.array(self.state.owner), np.array(self.saved), rings, changed, self.rng.state

    def recall(self, memory: Any) -> None:
        """Become the editor, of the same problem, whose `memory` this is."""
        owner, saved, rings, changed, self.rng.state = memory
        self.state.adopt(np.array(owner))
        self.saved = np.array(saved)
        np.copyto(np.asarray(self.state.following), rings[0])
        np.copyto(np.asarray(self.state.preceding), rings[1])
        self.state.changed.size = 0
        for node in changed:
            self.state.changed.add(node)

    def as_part(self, number: Any) -> int:
        return _place("part", number, len(self.state.roots))


def _place(kind: str, number: Any, count: int) -> int:
    try:
        place = operator.index(number)
    except TypeError:
        place = None
    if place is None or not 0 <= place < count:
        raise ValueError(f"a {kind} is a whole number from 0 to {count - 1}, not {number!r}")
    return place


def _places(kind: str, numbers: Any, count: int) -> list[int]:
    """All are read before anything changes, since reading them may run the user's code."""
    if not isinstance(numbers, Iterable):
        raise ValueError(f"{kind}s come as a list, not as {numbers!r}")
    return [_place(kind, number, count) for number in numbers]
