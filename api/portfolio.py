"""Methods that combine the annealer with the exact solvers."""

import contextlib
import math
from functools import partial

from biconpart.core.errors import TooLargeError
from biconpart.core.problem import Ints
from biconpart.core.run import Run
from biconpart.exact.regions import Prover, solve_by_regions
from biconpart.heuristics.annealing.driver import anneal
from biconpart.heuristics.annealing.settings import Plan

WARM_UP_ROUNDS = 20  # of the annealer, about two milliseconds a node
SHORT_WARM_UP_ROUNDS = 3  # before a prover that the user chose, which may yet give up
LARGEST_TO_PROVE = 1_500  # nodes; on more, `auto` leaves its time to the annealer
LARGEST_FOR_CUTS = 250
NODES_PROVED_PER_SECOND = 200  # at best; with less time than that a proof is not worth starting
PARTS_PER_ROOT = 30_000  # where a root has more, the cut model is the faster


def prove(run: Run, prover: Prover, cold: bool, rounds: int = SHORT_WARM_UP_ROUNDS) -> None:
    """Start from the annealer's solution unless `cold`. Raises TooLargeError if the prover gives up."""
    if not cold:
        anneal(run.child(0.25, counted=False), Plan(), rounds)
    solve_by_regions(run, prover)


def exact(run: Run, cold: bool = False) -> None:
    """What no exact method can take is left to the annealer, for the best solution in the time."""
    try:
        prove(run, partial(_best_prover, largest_for_cuts=math.inf), cold, WARM_UP_ROUNDS)
    except TooLargeError:
        if not run.limits.must_repeat and math.isfinite(run.seconds_left):
            anneal(run.child(counted=False), Plan())
        raise


def auto(run: Run) -> None:
    """Anneal. If time is left once that has levelled off, give half of it to a proof."""
    if not run.limits.must_repeat and run.problem.size <= LARGEST_TO_PROVE:
        anneal(run, Plan(), rounds=WARM_UP_ROUNDS)
        if run.seconds_left > run.problem.size / NODES_PROVED_PER_SECOND:
            with contextlib.suppress(TooLargeError):
                solve_by_regions(run.child(0.5), partial(_best_prover, largest_for_cuts=LARGEST_FOR_CUTS))
    anneal(run, Plan())


def _best_prover(run: Run, domains: list[Ints], largest_for_cuts: float) -> None:
    """Set packing where the parts are few enough to list, else the cut model on CP-SAT."""
    from biconpart.exact.packing.columns import MOST_PARTS
    from biconpart.exact.packing.search import prove_by_packing

    with contextlib.suppress(TooLargeError):
        prove_by_packing(run, domains, min(MOST_PARTS, PARTS_PER_ROOT * (len(domains) + 2)))
    if not run.may_go_on or run.problem.size > largest_for_cuts:
        return
    from biconpart.exact.cuts.cpsat import solve_with_cpsat
    from biconpart.exact.cuts.loop import prove_by_cuts

    prove_by_cuts(run, domains, solve_with_cpsat)
