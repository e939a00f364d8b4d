"""Every valid part of every root, as the rows of one sparse matrix."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from biconpart.core.errors import TooLargeError
from biconpart.core.excess.meter import ExcessMeter
from biconpart.core.problem import FREE, Ints, Longs, Problem, Subproblem
from biconpart.core.run import Run
from biconpart.exact.packing.listing import PartListing

MOST_PARTS = 3_000_000
WORK_SLICE = 5_000_000
PAUSE = 0.005  # seconds between two looks at the clock, while parts are tested


@dataclass(frozen=True)
class Columns:
    """Row c of `nodes` marks a part, root included. `gain` leaves the root out. Sorted by `part`."""

    nodes: sparse.csr_array
    gain: Longs
    part: Ints

    def members(self, column: int) -> Ints:
        return self.nodes.indices[self.nodes.indptr[column] : self.nodes.indptr[column + 1]]

    def solution(self, problem: Problem, preferred: NDArray[np.integer]) -> Ints:
        """Take the columns in the given order, skipping each that meets an earlier one."""
        owner = np.full(problem.size, FREE, np.int32)
        for column in preferred:
            members = self.members(column)
            if (owner[members] == FREE).all():
                owner[members] = self.part[column]
        owner[problem.roots] = np.arange(len(problem.roots))
        return owner


def passing_parts(
    problem: Problem, listing: PartListing, go_on: Callable[[], bool] = lambda: True
) -> tuple[Ints, Ints] | None:
    """The nodes of the listed parts that pass, and where each starts. None if it is cut short."""
    nodes, first, _ = listing.parts()
    if problem.conditions is None:
        return nodes, first
    meter, verdicts = ExcessMeter(problem), []
    done, at_once = 0, 1
    while done < listing.count:
        began = time.perf_counter()
        verdicts.append(meter.passing(nodes, first[done : done + at_once + 1]))
        if problem.conditions.caller.has_refused or not go_on():
            return None
        done += at_once
        at_once *= 2 if time.perf_counter() - began < PAUSE else 1
    passes, sizes = np.concatenate(verdicts), np.diff(first)
    return nodes[np.repeat(passes, sizes)], np.append(0, np.cumsum(sizes[passes])).astype(np.int32)


def list_columns(
    run: Run, domains: list[Ints], most_parts: int, most_of_one: int | None = None
) -> Columns | None:
    """None if time ran out. Raises TooLargeError if there are over `most_parts`, or `most_of_one` root."""
    problem = run.problem
    members, sizes, gains = [], [], []
    left = most_parts
    for root, domain in zip(problem.roots, domains, strict=True):
        local = Subproblem(problem, np.append(root, domain))
        listing = PartListing(local.problem, min(left, most_of_one or left))
        while listing.advance(WORK_SLICE) and not run.finished:
            pass
        if run.finished:
            return None
        if listing.full:
            raise TooLargeError(f"listing the valid parts would pass the cap of {most_parts:,}")
        left -= listing.count - 1
        if (listed := passing_parts(local.problem, listing, lambda: not run.finished)) is None:
            return None
        nodes, first = listed
        members.append(local.nodes[nodes[1:]])
        sizes.append(np.diff(first[1:]))
        gains.append(np.add.reduceat(local.problem.values[nodes], first[:-1])[1:] - problem.values[root])
    indices = np.concatenate(members)
    starts = np.concatenate([[0], np.cumsum(np.concatenate(sizes))]).astype(np.int32)
    matrix = sparse.csr_array(
        (np.ones(len(indices), np.int8), indices, starts), (len(starts) - 1, problem.size)
    )
    part = np.repeat(np.arange(len(gains), dtype=np.int32), [len(gain) for gain in gains])
    return Columns(matrix, np.concatenate(gains), part)
