"""Simulated annealing over ear-stealing moves."""

import cython
import numpy as np
from cython.cimports.libc.math import exp

from biconpart.heuristics.annealing.move import Move
from biconpart.heuristics.annealing.partition import Partition
from biconpart.heuristics.annealing.prices import Prices
from biconpart.heuristics.annealing.record import Record
from biconpart.heuristics.annealing.restart import LocalRestart
from biconpart.heuristics.annealing.settings import Settings
from biconpart.instances.problem import Ints, Problem
from biconpart.instances.rng import Rng


class Annealer:
    """One chain of moves from the valid solution `owner`. The caller sets the pace through `advance`."""

    def __init__(self, problem: Problem, owner: Ints, settings: Settings, seed: object) -> None:
        self.rng = Rng(seed)
        self.state = Partition(problem, owner)
        typical_weight = max(1.0, problem.weights.sum() / max(1, np.count_nonzero(problem.weights)))
        self.prices = Prices(self.state, settings, typical_weight)
        self.move = Move(self.state, self.prices, self.rng)
        self.record = Record(self.state, self.move)
        self.restart = LocalRestart(self.state, self.prices, self.rng)
        self.temperature = settings.hot
        self.moves = self.next_decay = 0

    @property
    def best_value(self) -> int:
        return self.record.value

    @property
    def work(self) -> int:
        """Arcs scanned so far: a clock that is the same on every machine."""
        return self.state.work

    def best(self) -> Ints:
        """The best valid solution so far."""
        return np.array(self.record.owner)

    def advance(self, progress: float, moves: int, work: int, target: int) -> None:
        """Search at `progress` (0 to 1) of the schedule until `moves`, `work` or `target` is reached."""
        settings = self.prices.settings
        self.temperature = settings.hot * (settings.cold / settings.hot) ** progress
        self.prices.base = settings.price + (settings.last_price - settings.price) * progress
        with cython.nogil:
            while self.moves < moves and self.state.work < work and self.record.value < target:
                self.step()

    def step(self) -> None:
        self.moves += 1
        self.state.work += 10
        if self.moves >= self.next_decay:
            defects = self.state.uncovered.size + self.state.overfull.size + self.state.underfull.size
            pause = self.prices.settings.decay_defects * defects + self.prices.settings.decay_nodes * len(self.state.owner)
            self.next_decay = self.moves + cython.cast(cython.longlong, pause)
            self.prices.decay()
        node = self.pick()
        if self.state.is_root[node]:
            return
        part = self.state.owner[node]
        if part >= 0 and self.rng.unit() < self.prices.settings.drop * (1 if self.state.load[part] > self.state.limits[part] else 0.1):
            self.move.release(node)
            self.move.refill()
        elif not self.move.steal(node):
            return
        gain = self.prices.gain()
        if gain < 0 and (gain < -20 * self.temperature or self.rng.unit() >= exp(gain / self.temperature)):
            self.state.roll_back()
            return
        self.state.commit()
        self.record.update()

    def pick(self) -> int:
        """A node to move: mostly one near a defect, whose price then rises."""
        nodes, over = self.state.uncovered.size, self.state.overfull.size
        parts = over + self.state.underfull.size
        if nodes + parts == 0 or self.rng.unit() >= self.prices.settings.focus:
            return self.rng.below(len(self.state.owner))
        if nodes and (parts == 0 or self.rng.unit() < self.prices.settings.focus_nodes):
            node = self.state.uncovered.items[self.rng.below(nodes)]
            self.prices.bonus[node] += self.prices.settings.bonus_step
            node = self.wander(node, cython.cast(cython.int, self.rng.unit() * (self.prices.settings.walk + 1)))
            if self.state.owner[node] >= 0:
                self.restart.blame(self.state.owner[node])
            return node
        choice = self.rng.below(parts)
        if choice < over:
            part = self.state.overfull.items[choice]
            self.prices.surcharge[part] += self.prices.settings.price_step
            self.restart.blame(part)
            return self.wander(self.state.next_member(part), self.rng.below(2))
        part = self.state.underfull.items[choice - over]
        self.prices.hunger[part] += self.prices.settings.hunger_step
        self.restart.blame(part)
        return self.wander(self.state.next_member(part), 1 + self.rng.below(2))

    def wander(self, node: int, steps: int) -> int:
        for _ in range(steps):
            degree = self.state.start[node + 1] - self.state.start[node]
            if degree:
                node = self.state.adjacent[self.state.start[node] + self.rng.below(degree)]
        return node
