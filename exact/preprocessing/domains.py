"""Which nodes each root could ever hold."""

import numpy as np

from biconpart.core.problem import Ints, Problem
from biconpart.exact.preprocessing.chains import lightest_parts

UNLIMITED = 2**62
MOST_ENTRIES = 20_000_000  # over all domains, so that memory never grows as roots × nodes


def find_domains(problem: Problem, work_limit: int = UNLIMITED) -> list[Ints] | None:
    """For each root, the sorted nodes that lie in some valid part of it.

    None if that takes over `work_limit` arc scans;
    the first few roots usually tell, so giving up is quick.
    """
    search = lightest_parts(problem)
    domains = []
    entries = 0
    for done, (root, limit) in enumerate(zip(problem.roots.tolist(), problem.limits.tolist(), strict=True)):
        share = min(1.0, 0.05 + 2 * (done + 1) / len(problem.roots))
        found = search.within(root, limit, int(share * work_limit))
        if found is None or (entries := entries + len(found[0])) > MOST_ENTRIES:
            return None
        domains.append(np.sort(found[0]))
    return domains
