"""Solves the independent regions of a problem apart and adds up their values and bounds."""

import time
from collections.abc import Callable

import numpy as np

from biconpart.core.errors import TooLargeError
from biconpart.core.problem import Ints, Subproblem
from biconpart.core.run import Run
from biconpart.exact.preprocessing.bounds import flow_bound
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.exact.preprocessing.reduction import independent_regions

WORK_PER_SECOND = 20_000_000  # arcs that the search for domains may scan for each second left
MOST_WORK = 200_000_000

Prover = Callable[[Run, list[Ints]], None]


def solve_by_regions(run: Run, prove: Prover) -> None:
    """Give each region to `prove`, smallest first. Raises TooLargeError at the end if any was too large."""
    if run.finished:
        return
    domains = find_domains(run.problem, int(min(MOST_WORK, WORK_PER_SECOND * (1 + run.seconds_left))))
    if domains is None:
        raise TooLargeError("the roots reach too many nodes for an exact model")
    regions: list[_Region] = []
    for subproblem in independent_regions(run.problem, domains):
        regions.append(_Region(run, subproblem, domains, regions))
        if run.finished:
            return
    run.tighten(_total_bound(run, regions))
    refusal = None
    pending = [region for region in regions if not region.solved]
    size_left = sum(region.problem.size for region in pending)
    for region in pending:
        if run.finished or run.iterations == run.max_iterations:
            break
        # Small regions rarely need their time, so each may take up to half of what is left.
        share = max(0.5, region.problem.size / size_left)
        region.deadline = time.monotonic() + share * run.seconds_left
        region.max_iterations = run.max_iterations and run.max_iterations - run.iterations
        size_left -= region.problem.size
        try:
            prove(region, region.domains)
        except TooLargeError as error:
            refusal = error
        run.iterations += region.iterations
    if refusal:
        raise refusal


def _total_bound(whole: Run, regions: list["_Region"]) -> int:
    return whole.problem.root_weight + sum(region.bound - region.root_weight for region in regions)


class _Region(Run):
    """A run on one region, which passes each solution and bound on to the whole at once."""

    def __init__(
        self, whole: Run, subproblem: Subproblem, domains: list[Ints], regions: list["_Region"]
    ) -> None:
        problem = subproblem.problem
        super().__init__(problem, seed=whole.seed, threads=whole.threads, stop=whole.stop)
        self._whole, self._subproblem, self._regions = whole, subproblem, regions
        self.domains = [
            np.searchsorted(subproblem.nodes, domains[part]).astype(np.int32) for part in subproblem.parts
        ]
        self.root_weight = self.value
        self.bound = flow_bound(problem, self.domains)
        super().offer(subproblem.restrict(whole.owner))

    def offer(self, owner: Ints) -> None:
        before = self.value
        super().offer(owner)
        if self.value > before:
            merged = self._whole.owner.copy()
            self._subproblem.write_back(owner, merged)
            self._whole.offer(merged)
            self._whole.iterations_to_best += self.iterations

    def tighten(self, bound: int) -> None:
        super().tighten(bound)
        self._whole.tighten(_total_bound(self._whole, self._regions))
