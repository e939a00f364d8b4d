"""A proof by the cut model: the root node, and then a back end.

On CP-SAT and lazy SCIP one search is enough, unless the numbers had to be made coarse. A solver behind PuLP
sees only the cuts so far, so its point is cut off and it starts again.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from biconpart.core.problem import Ints, Mask
from biconpart.core.run import Run
from biconpart.exact.cuts.model import CutModel
from biconpart.exact.cuts.root_node import solve_root_node
from biconpart.exact.cuts.separation import Separation


@dataclass(frozen=True)
class Answer:
    """The points that a back end met, and a bound on the gain of any point at or above the cutoff."""

    points: list[Mask]
    bound: int | None

    def hand_to(self, run: Run, model: CutModel, cutoff: int) -> None:
        for point in self.points:
            run.offer(model.solution(point))
        if self.bound is not None:
            run.tighten(model.root_value + max(self.bound, cutoff - 1))


class BackEnd(Protocol):
    def __call__(self, run: Run, model: CutModel, cutoff: int) -> Answer:
        """Maximise the model's gain over points that gain at least `cutoff`."""


def prove_by_cuts(run: Run, domains: list[Ints], back_end: BackEnd) -> None:
    run.monitor.expect("nodes", "cuts")
    with run.monitor.phase("root LP"):
        model = CutModel(run.problem, domains)
        run.monitor.add("columns", len(model.gain))
        separation = Separation(model)
        solve_root_node(run, model, separation)
    run.monitor.add("nodes")
    run.leave_root_node()
    while run.may_go_on:
        run.count()
        before = run.value
        cutoff = run.value + 1 - model.root_value
        with run.monitor.phase("outside solver"):
            answer = back_end(run, model, cutoff)
        answer.hand_to(run, model, cutoff)
        rows = [row for point in answer.points for row in separation.cuts(point.astype(np.float64), run)]
        # In coarse numbers, or within a tolerance, a point can seem to reach a cutoff that it misses.
        rows += [model.more_than(point) for point in answer.points if model.gain[point].sum() < cutoff]
        added = model.add(rows)
        run.monitor.add("cuts", added)
        if not added and run.value == before:
            return
