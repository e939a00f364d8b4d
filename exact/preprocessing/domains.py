"""Which nodes each root could ever hold."""

from collections.abc import Callable, Iterator

import numpy as np

from biconpart.core.problem import Ints, Problem
from biconpart.exact.preprocessing.conditioned import lightest_allowed_parts

UNLIMITED = 2**62
MOST_ENTRIES = 20_000_000  # over all domains, so that memory never grows as roots × nodes


def find_domains(
    problem: Problem, work_limit: int = UNLIMITED, go_on: Callable[[], bool] = lambda: True
) -> list[Ints] | None:
    """For each root, the sorted nodes that lie in some valid part of it. Under conditions there may be more.

    None once `go_on` fails, or if that takes over `work_limit` arc scans;
    the first few roots usually tell, so giving up is quick.
    """
    search = lightest_allowed_parts(problem)
    domains = []
    entries = 0
    for done, (root, limit) in enumerate(zip(problem.roots.tolist(), problem.limits.tolist(), strict=True)):
        share = min(1.0, 0.05 + 2 * (done + 1) / len(problem.roots))
        found = search.within(root, limit, int(share * work_limit)) if go_on() else None
        if found is None or (entries := entries + len(found[0])) > MOST_ENTRIES:
            return None
        domains.append(np.sort(found[0]))
    return domains


def domains_in_turn(problem: Problem, work_limit: int, go_on: Callable[[], bool]) -> Iterator[Ints | None]:
    """As `find_domains`, with None for each root that work, time or memory does not suffice for."""
    search = lightest_allowed_parts(problem)
    entries = 0
    has_work = True
    for root, limit in zip(problem.roots.tolist(), problem.limits.tolist(), strict=True):
        is_affordable = has_work and entries < MOST_ENTRIES and go_on()
        found = search.within(root, limit, work_limit) if is_affordable else None
        has_work = found is not None
        entries += 0 if found is None else len(found[0])
        yield None if found is None else np.sort(found[0])
