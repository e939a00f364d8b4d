"""Simulated annealing over ear-stealing moves."""

import cython
import numpy as np
from cython.cimports.libc.math import exp, log

from biconpart.core.problem import FREE, Ints, Problem
from biconpart.core.rng import Rng
from biconpart.heuristics.annealing.assignment import Assignment
from biconpart.heuristics.annealing.move import Move
from biconpart.heuristics.annealing.picker import Picker
from biconpart.heuristics.annealing.prices import Prices
from biconpart.heuristics.annealing.record import Record
from biconpart.heuristics.annealing.rooting import Rooting
from biconpart.heuristics.parameters import AnnealingParameters


class Annealer:
    """One chain of moves from the valid solution `owner`. The caller sets the pace through `advance`."""

    def __init__(self, problem: Problem, owner: Ints, parameters: AnnealingParameters, seed: object) -> None:
        self.rng = Rng(seed)
        self.state = Assignment(problem, owner)
        self.prices = Prices(self.state, parameters, problem.typical_weight)
        self.move = Move(self.state, self.prices, self.rng)
        self.record = Record(self.state, self.move)
        self.picker = Picker(self.state, self.prices, self.rng)
        self.rooting = None
        if problem.candidates is not None:
            self.rooting = Rooting(self.state, self.prices, self.rng, problem.candidates)
        self.temperature = parameters.hot
        self.moves = 0
        self.next_decay = 0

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

    def valid_parts(self) -> Ints:
        """The current solution, with each overfull part back at its root."""
        owner = np.array(self.state.owner)
        overfull = np.asarray(self.state.overfull.items)[: self.state.overfull.size]
        owner[np.isin(owner, overfull) & (np.asarray(self.state.is_root) == 0)] = FREE
        return owner

    def advance(self, progress: float, moves: int, work: int, target: int) -> None:
        """Search at `progress` (0 to 1) of the schedule until `moves`, `work` or `target` is reached."""
        parameters = self.prices.parameters
        self.temperature = parameters.hot * (parameters.cold / parameters.hot) ** progress
        with cython.nogil:
            while self.moves < moves and self.state.work < work and self.record.value < target:
                self.step()

    def step(self) -> None:
        self.moves += 1
        self.state.work += 10
        if self.moves >= self.next_decay:
            self.next_decay = self.moves + self.prices.decay()
        node = self.picker.pick()
        if self.state.is_root[node]:
            if self.rooting is not None and self.rooting.step_aside(self.state.owner[node], self.temperature):
                self.record.update()
            return
        if self.wants_to_release(node):
            self.move.release(node)
            self.move.refill()
        elif not self.move.steal(node):
            return
        if not self.accepts(self.prices.gain()):
            self.state.roll_back()
            return
        self.state.commit()
        self.record.update()

    def accepts(self, gain: float) -> bool:
        """The Metropolis rule. Under conditions the chance is drawn first, so that a test can stop early."""
        if self.state.tests_parts:
            return self.prices.affords_failures(gain - self.temperature * log(self.rng.unit()))
        if gain >= 0:
            return True
        return gain >= -20 * self.temperature and self.rng.unit() < exp(gain / self.temperature)

    def wants_to_release(self, node: int) -> bool:
        part = self.state.owner[node]
        if part < 0:
            return False
        if self.state.values[node] < 0:  # the part may have come to do without it
            return self.rng.unit() < 0.7
        overfull_factor = 1.0 if self.state.overfull.has(part) else 0.1
        return self.rng.unit() < self.prices.parameters.drop * overfull_factor
