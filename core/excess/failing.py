"""Makes a solution valid whose parts may fail their conditions."""

import numpy as np

from biconpart.core.excess.meter import ExcessMeter
from biconpart.core.problem import FREE, Ints, Problem


def without_failing_parts(problem: Problem, meter: ExcessMeter, owner: Ints) -> Ints:
    """Their roots stay alone."""
    is_root = problem.is_root()
    members = np.flatnonzero(owner != FREE).astype(np.int32)
    members = members[np.lexsort((~is_root[members], owner[members]))]
    first = np.searchsorted(owner[members], np.arange(len(problem.roots) + 1)).astype(np.int32)
    passes = meter.passing(members, first)
    if passes.all():
        return owner
    return np.where(passes[owner] | is_root, owner, FREE).astype(np.int32)
