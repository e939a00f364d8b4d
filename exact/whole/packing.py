"""Set packing, with a variable for every valid part."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from biconpart.core.errors import TooLargeError
from biconpart.core.excess.meter import ExcessMeter
from biconpart.core.problem import Ints, Problem, Subproblem, ints
from biconpart.exact.packing.listing import PartListing
from biconpart.exact.whole.program import Program, each

MOST_PARTS = 200_000
MOST_VISITS = 50_000_000  # nodes times roots or candidates


def packing_model(problem: Problem, most_parts: int = MOST_PARTS) -> Program:
    program = Program()
    holders: list[list[int]] = [[] for _ in range(problem.size)]
    for part, nodes in _valid_parts(problem, most_parts):
        variable = program.variable(f"part{len(program.names)}", gain=int(problem.values[nodes].sum()))
        program.holds[variable] = variable if part is None else part, nodes.tolist()
        for node in nodes.tolist():
            holders[node].append(variable)
    is_needed = problem.is_root() & (problem.candidates is None)
    for node, variables in enumerate(holders):
        program.add(each(variables), "==" if is_needed[node] else "<=", 1)
    if problem.candidates is not None:
        program.add(each(program.holds), "<=", len(problem.roots))
    return program


def _valid_parts(problem: Problem, most_parts: int) -> Iterator[tuple[int | None, Ints]]:
    """Each once, with its number if its root is given. Else it is listed from its first candidate."""
    is_given = problem.candidates is None
    roots = problem.roots if problem.candidates is None else np.flatnonzero(problem.candidates)
    if len(roots) * problem.size > MOST_VISITS:
        raise TooLargeError(
            f"nodes times roots are over the cap of {MOST_VISITS:,} for listing the valid parts"
        )
    is_open = ~(problem.is_root() & is_given)
    meter = ExcessMeter(problem) if problem.conditions else None
    left = most_parts
    for number, root in enumerate(roots.tolist()):
        is_open[root] = False
        local = Subproblem(problem, np.append(root, np.flatnonzero(is_open)))
        limit = problem.limits[number if is_given else 0]
        alone = replace(local.problem, roots=ints(1), limits=np.array([limit]), candidates=None)
        listing = PartListing(alone, max(left, 0))
        while listing.advance(2**40):
            pass
        nodes, first, _ = listing.parts()
        left -= len(first) - 1
        if listing.full or left < 0:
            raise TooLargeError(f"listing the valid parts would pass the cap of {most_parts:,}")
        nodes = local.nodes[nodes].astype(np.int32)
        passes = meter.passing(nodes, first) if meter else np.ones(len(first) - 1, bool)
        for members in compress(np.split(nodes, first[1:-1]), passes):
            yield number if is_given else None, members
