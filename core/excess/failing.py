"""Holds a whole solution against the conditions: which of its parts pass, and from which roots."""

from dataclasses import replace

import numpy as np

from biconpart.core.excess.meter import ExcessMeter
from biconpart.core.problem import FREE, Ints, Mask, Problem


def without_failing_parts(problem: Problem, meter: ExcessMeter, owner: Ints) -> Ints:
    """Their roots stay alone."""
    roots, passes = _judged(problem, meter, owner)
    if passes.all():
        return owner
    kept = np.where(passes[owner], owner, FREE).astype(np.int32)
    kept[roots] = np.arange(len(roots))
    return kept


def rooted_in(problem: Problem, owner: Ints, meter: ExcessMeter | None = None) -> Problem:
    """As `Problem.rooted_in`. Under conditions a part gets a root from which it passes, if it has one."""
    if problem.candidates is None or not problem.tests_parts:
        return problem.rooted_in(owner)
    return replace(problem, roots=_judged(problem, meter or ExcessMeter(problem), owner)[0])


def _judged(problem: Problem, meter: ExcessMeter, owner: Ints) -> tuple[Ints, Mask]:
    """The root of each part, and whether it passes. Candidates that have passed lately are tried first."""
    members = np.flatnonzero(owner != FREE).astype(np.int32)
    if problem.candidates is None:
        rank = ~problem.is_root()[members]
    else:
        rank = np.where(problem.candidates[members], -meter.last_passes(members), 1)
    members = members[np.lexsort((rank, owner[members]))]
    first = np.searchsorted(owner[members], np.arange(len(problem.roots) + 1)).astype(np.int32)
    passes = meter.passing(members, first)
    return members[first[:-1]], passes
