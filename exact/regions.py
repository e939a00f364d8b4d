"""Solves the independent regions of a problem apart and adds up their values and bounds."""

from collections.abc import Callable, Iterable

from biconpart.core.errors import TooLargeError
from biconpart.core.problem import Ints
from biconpart.core.run import Run
from biconpart.exact.preprocessing.bounds import flow_bound
from biconpart.exact.preprocessing.domains import domains_in_turn, find_domains
from biconpart.exact.preprocessing.reduction import independent_regions

WORK_PER_SECOND = 20_000_000  # arcs that the search for domains may scan for each second left
MOST_WORK = 2_000_000_000  # the link rule takes a cycle search from every junction, for each root

Prover = Callable[[Run, list[Ints]], None]
PartialProver = Callable[[Run, Iterable[Ints | None]], None]


def solve_by_regions(run: Run, prove: Prover, prove_whole: PartialProver | None = None) -> None:
    """Give each region to `prove`, smallest first. Raises TooLargeError at the end if any was too large.

    Where not all domains can be found there are no regions, and `prove_whole` gets those that can.
    """
    if run.finished:
        return
    try:
        domains = _domains(run)
    except TooLargeError:
        if run.finished:
            return
        if prove_whole is None:
            raise
        prove_whole(run, domains_in_turn(run.problem, _affordable_work(run), lambda: not run.finished))
        return
    regions = []
    for region in independent_regions(run.problem, domains):
        regions.append((region, flow_bound(region.problem, region.restrict_domains(domains))))
        if run.finished:
            return
    total = run.problem.root_value + sum(bound - region.problem.root_value for region, bound in regions)
    run.tighten(total)
    refusal = None
    pending = [pair for pair in regions if pair[0].problem.value(pair[0].restrict(run.owner)) < pair[1]]
    size_left = sum(region.problem.size for region, _ in pending)
    for region, bound in pending:
        if not run.may_go_on:
            break
        # Small regions rarely need their time, so each may take up to half of what is left.
        child = run.child(max(0.5, region.problem.size / size_left), region=region, elsewhere=total - bound)
        child.tighten(bound)
        size_left -= region.problem.size
        try:
            prove(child, _domains(child))
        except TooLargeError as error:
            refusal = error
        total -= bound - child.bound
    if refusal:
        raise refusal


def _domains(run: Run) -> list[Ints]:
    """Those of preprocessing. Where it gave up on them, a proof can afford more work."""
    if run.domains is None:
        with run.monitor.phase("preprocessing"):
            run.domains = find_domains(run.problem, _affordable_work(run), lambda: not run.finished)
    if run.domains is None:
        raise TooLargeError("the roots reach too many nodes for an exact model")
    return run.domains


def _affordable_work(run: Run) -> int:
    return int(min(MOST_WORK, WORK_PER_SECOND * (1 + run.seconds_left)))
