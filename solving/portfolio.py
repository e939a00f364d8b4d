"""Methods that combine the search with the exact solvers. Their options set the parameters of both."""

import contextlib
import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from biconpart.core.errors import NoProofError, TooLargeError
from biconpart.core.parameters import with_options
from biconpart.core.problem import Ints
from biconpart.core.run import Run
from biconpart.exact.pricing.parameters import DEFAULTS
from biconpart.exact.regions import solve_by_regions
from biconpart.heuristics.search import Search
from biconpart.solving.proof_watch import given_up_if_level

Options = Mapping[str, Any]

WARM_UP_EPOCHS = 20  # of the search, a few milliseconds a node
SHORT_WARM_UP_EPOCHS = 3  # before a prover that the user chose, which may yet give up
PARTS_PER_ROOT = 30_000  # where a root has more, pricing is the faster
LARGEST_FOR_CUTS = 250
LISTING_IN_PASSING = 0.5  # of the time that `auto` has for a proof
LAST_SEARCH = 0.05  # of the time of `exact`, since a better solution narrows the gap too


def anneal(run: Run, options: Options) -> None:
    Search(run, options).spend()


def auto(run: Run, options: Options) -> None:
    search = Search(run, options)
    if run.limits.must_repeat or run.problem.candidates is not None:
        search.spend()
    else:
        search.spend_and_prove(partial(_prove_in_passing, options=options))


def warm_up(run: Run, cold: bool, options: Options, epochs: int = SHORT_WARM_UP_EPOCHS) -> None:
    """Search, unless `cold`. Call it before importing a solver, which can take all of a short limit."""
    if not cold:
        _search(run, options, 0.25, epochs)


def cpsat(run: Run, cold: bool) -> None:
    warm_up(run, cold, {})
    solve_by_regions(run, _prove_by_cpsat)


def price(run: Run, options: Options, cold: bool = False) -> None:
    warm_up(run, cold, options)
    prove = partial(_prove_by_pricing, options=options)
    solve_by_regions(run, prove, prove)


def exact(run: Run, options: Options, cold: bool = False) -> None:
    """Time that no proof can use goes to the search, for the best solution."""
    is_timed = not run.limits.must_repeat and math.isfinite(run.seconds_left)
    proving = run.child(1 - LAST_SEARCH) if is_timed and not cold else run
    warm_up(proving, cold, options, WARM_UP_EPOCHS)
    try:
        if run.problem.candidates is None:
            solve_by_regions(
                proving,
                partial(_best_prover, options=options, in_passing=False, cold=cold),
                lambda whole, domains: _prove_by_pricing(whole.child(0.5), domains, options),
            )
        else:
            from biconpart.exact.whole.chosen_roots import prove_with_chosen_roots

            prove_with_chosen_roots(proving)
    except NoProofError:
        if is_timed:
            anneal(run.child(counted=False), options)
        raise
    if is_timed and not cold:
        anneal(run.child(counted=False), options)


def _prove_in_passing(run: Run, options: Options) -> None:
    """Only a listing heeds conditions. Other bounds stay too far above such a plan to pay."""
    with given_up_if_level(run), contextlib.suppress(TooLargeError):
        if run.problem.tests_parts:
            solve_by_regions(run.child(LISTING_IN_PASSING), _prove_by_listing)
        else:
            solve_by_regions(run, partial(_best_prover, options=options, in_passing=True, cold=True))


def _search(run: Run, options: Options, share: float, epochs: int) -> None:
    search = Search(run.child(share, counted=False), options)
    search.spend(epochs)
    run.hints = search.hints() or run.hints


def _best_prover(run: Run, domains: list[Ints], options: Options, in_passing: bool, cold: bool) -> None:
    """Set packing where the parts are few enough to list, else pricing. CP-SAT closes what those leave open.

    `in_passing`, CP-SAT gets only small graphs.
    """
    from biconpart.exact.cuts.model import MOST_VARIABLES

    try:
        _prove_by_listing(run, domains)
    except TooLargeError:
        if len(domains) == 1 and run.problem.size <= LARGEST_FOR_CUTS:
            # One root is much like a knapsack, and no LP sees which sums its weights can make.
            _prove_by_cpsat(run.child(0.3), domains)
        if run.may_go_on:
            improve = None if cold else partial(_search, run, options, 0.05, WARM_UP_EPOCHS)
            _prove_by_pricing(run, domains, options, improve)
    is_affordable = (
        run.problem.size <= LARGEST_FOR_CUTS if in_passing else sum(map(len, domains)) <= MOST_VARIABLES
    )
    if run.may_go_on and is_affordable:
        _prove_by_cpsat(run, domains)


def _prove_by_listing(run: Run, domains: list[Ints]) -> None:
    from biconpart.exact.packing.columns import MOST_PARTS
    from biconpart.exact.packing.search import prove_by_packing

    prove_by_packing(run, domains, min(MOST_PARTS, PARTS_PER_ROOT * (len(domains) + 2)), 5 * PARTS_PER_ROOT)


def _prove_by_pricing(
    run: Run, domains: Iterable[Ints | None], options: Options, improve: Callable[[], None] | None = None
) -> None:
    from biconpart.exact.pricing.master.branch_and_price import prove_by_pricing

    prove_by_pricing(run, domains, with_options("pricing", DEFAULTS, options), improve)


def _prove_by_cpsat(run: Run, domains: list[Ints]) -> None:
    from biconpart.exact.cuts.cpsat import solve_with_cpsat
    from biconpart.exact.cuts.loop import prove_by_cuts

    prove_by_cuts(run, domains, solve_with_cpsat)
