"""Improves the best solution piece by piece: a few adjacent parts are annealed again, alone."""

import random

import numpy as np
from numpy.typing import NDArray

from biconpart.core.problem import FREE, Ints, Subproblem
from biconpart.heuristics.annealing.chain import Chain
from biconpart.heuristics.annealing.settings import Settings
from biconpart.heuristics.budget import Budget
from biconpart.heuristics.mending import mended
from biconpart.heuristics.plan import Plan
from biconpart.heuristics.regrowth.neighbourhood import Neighbourhood

PARTS = 6.5  # a region has 2 parts, and up to this many more
WORK = 1900  # arcs for each of its nodes
ESCALATION = 0.4  # the power with which both grow while nothing improves
WARM = 0.4  # the share of regions that start from their parts and not from bare roots
COVERING = 0.15  # the share that are searched by covering
CROSSOVERS = 0.3  # the share of steps that borrow from a donor
RELOCATIONS = 0.3  # where roots may move, the share that move a part
SPLITS = 0.2  # the share of those that may move it into another part


class Regrowth:
    """`donors` are other good solutions. The list may change at any time."""

    def __init__(self, budget: Budget, plan: Plan, seed: object, donors: list[Ints]) -> None:
        self.budget, self.run, self.plan, self.donors = budget, budget.run, plan, donors
        self.problem = self.run.problem
        self.work = 0
        self._random = random.Random(f"regrowth {seed}")
        self._neighbourhood = Neighbourhood(self.problem)
        self._roots_move = self.problem.candidates is not None
        self._can_grow = (self.problem.degrees[self.problem.roots] >= 2) | self._roots_move
        self._failures = np.zeros(len(self.problem.roots))
        self._loads, self._loads_at = self.problem.loads(self.run.owner), self.run.value
        self._stalled = 0

    def step(self) -> None:
        owner = self.run.owner
        self.problem = self.problem.rooted_in(owner)
        if self._loads_at != self.run.value:
            self._loads, self._loads_at = self.problem.loads(owner), self.run.value
        self._stalled += 1
        self.work += 20_000
        patience = (1 + self._stalled / (len(self._failures) + 5)) ** ESCALATION
        wanted = 2 + int(self._random.random() * PARTS * patience)
        if self._roots_move:  # a donor's parts then have nothing to do with ours of the same number
            done = self._random.random() < RELOCATIONS and self._relocate(owner, wanted // 2, patience)
        else:
            donors = list(self.donors) if self.plan.crossover and self._random.random() < CROSSOVERS else []
            done = bool(donors) and self._cross(
                owner, self._random.choice(donors), wanted + wanted // 2, patience
            )
        if not done:
            self._regrow(owner, wanted, patience)

    def _regrow(self, owner: Ints, wanted: int, patience: float) -> None:
        parts = self._neighbourhood.nearest_parts(owner, self._wander(self._roomy_part()), wanted)
        piece = Subproblem(self.problem, self._neighbourhood.around(owner, self.problem.roots[parts]))
        start = piece.restrict(owner) if self._random.random() < WARM else piece.problem.roots_alone()
        settings = self.plan.covering if self._random.random() < COVERING else self.plan.cooling
        self._anneal(piece, owner, start, settings, WORK * patience, first=0)

    def _cross(self, owner: Ints, donor: Ints, wanted: int, patience: float) -> bool:
        """Take from `donor` a part that is larger there, and those in its way. Then anneal the seam."""
        lead = np.maximum(self.problem.loads(donor) - self._loads, 0)
        if not lead.any():
            return False
        taken = np.zeros(len(lead) + 1, bool)  # the extra last entry is the one that FREE picks
        taken[self._draw(lead)] = True
        contested = np.flatnonzero((donor != owner) & (donor != FREE) & (owner != FREE))
        for _ in range(wanted):
            in_the_way = contested[taken[donor[contested]] & ~taken[owner[contested]]]
            if len(in_the_way):
                taken[owner[self._random.choice(in_the_way.tolist())]] = True
        nodes = self._neighbourhood.around(owner, self.problem.roots[taken[:-1]])
        piece = Subproblem(self.problem, np.union1d(nodes, np.flatnonzero(taken[donor] & (owner == FREE))))
        start = mended(piece.problem, piece.restrict(donor))
        self._anneal(piece, owner, start, self.plan.cooling, 0.3 * WORK * patience, first=0.5)
        return True

    def _relocate(self, owner: Ints, wanted: int, patience: float) -> bool:
        """Start a part again at another candidate, and anneal it with the parts that are near there."""
        problem, part = self.problem, self._roomy_part()
        if (site := self._site(owner, part)) is None:
            return False
        left = np.flatnonzero((owner == part) | ((owner == owner[site]) & (owner != FREE)))
        moved = owner.copy()
        moved[left] = FREE
        if owner[site] != FREE:  # the part that held it starts again too
            moved[problem.roots[owner[site]]] = owner[site]
        moved[site] = part
        problem = problem.rooted_in(moved)
        parts = self._neighbourhood.nearest_parts(moved, site, wanted)
        piece = Subproblem(problem, np.union1d(self._neighbourhood.around(moved, problem.roots[parts]), left))
        self._anneal(piece, owner, piece.restrict(moved), self.plan.cooling, WORK * patience, first=0)
        return True

    def _site(self, owner: Ints, part: int) -> int | None:
        """A candidate that outweighs the part, or else any that has links, mostly an uncovered one."""
        problem = self.problem
        sites = np.flatnonzero((owner != part) & ~problem.is_root() & problem.candidates)
        free = sites[owner[sites] == FREE]
        if len(free) and problem.weights[free].max() > self._loads[part]:
            return int(free[problem.weights[free].argmax()])
        free, sites = (nodes[problem.degrees[nodes] > 0] for nodes in (free, sites))
        sites = free if len(free) and self._random.random() > SPLITS else sites
        return int(sites[self._random.randrange(len(sites))]) if len(sites) else None

    def _anneal(
        self, piece: Subproblem, owner: Ints, start: Ints, settings: Settings, work: float, first: float
    ) -> None:
        problem = piece.problem
        value = problem.value(piece.restrict(owner))
        if value == problem.ceiling:
            self.run.count()
            return
        chain = Chain(self.budget, problem, start, settings, self._random.random())
        chain.search(work * problem.size, first=first)
        self.work += chain.annealer.work
        gain = chain.annealer.best_value - value
        if gain >= 0 and self._merge(piece, owner, chain.annealer.best()) and gain:
            self._stalled = 0
            self._failures[piece.parts] = 0

    def _roomy_part(self) -> int:
        room = 1 - self._loads / np.maximum(self.problem.limits, 1)
        return self._draw(np.where(room > 0, room + 0.1, 0.02) * self._can_grow)

    def _draw(self, promise: NDArray[np.number]) -> int:
        """A part, by its promise and by how few attempts around it have failed."""
        totals = np.cumsum(promise / (1 + self._failures) + 1e-12)
        part = int(np.searchsorted(totals, self._random.random() * totals[-1]))
        self._failures[part] += 1
        return part

    def _wander(self, part: int) -> int:
        """A node near the part's root, so that the same part is tried with different neighbours."""
        problem = self.problem
        node = int(problem.roots[part])
        for _ in range(self._random.randrange(9)):
            neighbours = problem.adjacent[problem.start[node] : problem.start[node + 1]]
            node = int(neighbours[self._random.randrange(len(neighbours))]) if len(neighbours) else node
        return node

    def _merge(self, piece: Subproblem, seen: Ints, found: Ints) -> bool:
        """Put `found` in, unless another thread has changed those parts or taken those nodes since."""
        with self.run.lock:
            owner = self.run.owner
            if owner is not seen:
                same_nodes = np.array_equal(owner[piece.nodes], seen[piece.nodes])
                if not same_nodes or np.isin(owner, piece.parts).sum() != (seen[piece.nodes] >= 0).sum():
                    return False
            owner = owner.copy()
            piece.write_back(found, owner)
            self.run.offer(owner)
        self._loads[piece.parts] = piece.problem.loads(found)
        return True
