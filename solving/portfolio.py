"""Methods that combine the search with the exact solvers."""

import contextlib
import math
from functools import partial

from biconpart.core.errors import NoProofError, TooLargeError
from biconpart.core.problem import Ints
from biconpart.core.run import Run
from biconpart.exact.regions import solve_by_regions
from biconpart.heuristics.plan import SearchPlan
from biconpart.heuristics.search import Search, anneal
from biconpart.solving.sharing import Sharing

WARM_UP_ROUNDS = 20  # of the search, a few milliseconds a node
SHORT_WARM_UP_ROUNDS = 3  # before a prover that the user chose, which may yet give up
PARTS_PER_ROOT = 30_000  # where a root has more, pricing is the faster
LARGEST_FOR_CUTS = 250
LISTING_IN_PASSING = 0.5  # of the time that `auto` has for a proof
LAST_SEARCH = 0.05  # of the time of `exact`, since a better solution narrows the gap too


def warm_up(run: Run, cold: bool, rounds: int = SHORT_WARM_UP_ROUNDS) -> None:
    """Search, unless `cold`. Call it before importing a solver, which can take all of a short limit."""
    if not cold:
        _search(run, 0.25, rounds)


def cpsat(run: Run, cold: bool) -> None:
    warm_up(run, cold)
    solve_by_regions(run, _prove_by_cpsat)


def price(run: Run, cold: bool) -> None:
    warm_up(run, cold)
    from biconpart.exact.pricing.master.branch_and_price import prove_by_pricing

    solve_by_regions(run, prove_by_pricing, prove_by_pricing)


def exact(run: Run, cold: bool = False) -> None:
    """Time that no proof can use goes to the search, for the best solution."""
    is_timed = not run.limits.must_repeat and math.isfinite(run.seconds_left)
    proving = run.child(1 - LAST_SEARCH) if is_timed and not cold else run
    warm_up(proving, cold, WARM_UP_ROUNDS)
    try:
        if run.problem.candidates is None:
            from biconpart.exact.pricing.master.branch_and_price import prove_by_pricing

            solve_by_regions(
                proving,
                partial(_best_prover, in_passing=False, cold=cold),
                lambda whole, domains: prove_by_pricing(whole.child(0.5), domains),
            )
        else:
            from biconpart.exact.whole.chosen_roots import prove_with_chosen_roots

            prove_with_chosen_roots(proving)
    except NoProofError:
        if is_timed:
            anneal(run.child(counted=False), SearchPlan())
        raise
    if is_timed and not cold:
        anneal(run.child(counted=False), SearchPlan())


def auto(run: Run) -> None:
    """Search, and give the bound as much of the threads and the time as its progress earns."""
    search = Search(run, SearchPlan())
    if run.limits.must_repeat or run.problem.candidates is not None:
        search.spend()
    else:
        Sharing(run, search, _prove_in_passing).go()


def _prove_in_passing(run: Run) -> None:
    """Only a listing heeds ratings and hops. Other bounds stay too far above such a plan to pay."""
    with contextlib.suppress(TooLargeError):
        if run.problem.tests_parts:
            solve_by_regions(run.child(LISTING_IN_PASSING), _prove_by_listing)
        else:
            solve_by_regions(run, partial(_best_prover, in_passing=True, cold=True))


def _prove_by_listing(run: Run, domains: list[Ints]) -> None:
    from biconpart.exact.packing.columns import MOST_PARTS
    from biconpart.exact.packing.search import prove_by_packing

    prove_by_packing(run, domains, min(MOST_PARTS, PARTS_PER_ROOT * (len(domains) + 2)), 5 * PARTS_PER_ROOT)


def _search(run: Run, share: float, rounds: int) -> None:
    search = Search(run.child(share, counted=False), SearchPlan())
    search.spend(rounds)
    run.hints = search.hints() or run.hints


def _best_prover(run: Run, domains: list[Ints], in_passing: bool, cold: bool) -> None:
    """Set packing where the parts are few enough to list, else pricing. CP-SAT closes what those leave open.

    `in_passing`, CP-SAT gets only small graphs.
    """
    from biconpart.exact.cuts.model import MOST_VARIABLES
    from biconpart.exact.pricing.master.branch_and_price import prove_by_pricing

    try:
        _prove_by_listing(run, domains)
    except TooLargeError:
        if len(domains) == 1 and run.problem.size <= LARGEST_FOR_CUTS:
            # One root is much like a knapsack, and no LP sees which sums its weights can make.
            _prove_by_cpsat(run.child(0.3), domains)
        if run.may_go_on:
            prove_by_pricing(
                run, domains, improve=None if cold else partial(_search, run, 0.05, WARM_UP_ROUNDS)
            )
    is_affordable = (
        run.problem.size <= LARGEST_FOR_CUTS if in_passing else sum(map(len, domains)) <= MOST_VARIABLES
    )
    if run.may_go_on and is_affordable:
        _prove_by_cpsat(run, domains)


def _prove_by_cpsat(run: Run, domains: list[Ints]) -> None:
    from biconpart.exact.cuts.cpsat import solve_with_cpsat
    from biconpart.exact.cuts.loop import prove_by_cuts

    prove_by_cuts(run, domains, solve_with_cpsat)
