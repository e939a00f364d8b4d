"""How `auto` shares its threads between the search and a proof. The provers here are stand-ins."""

import threading
import time

import pytest

from biconpart import moved_roots, solve
from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.heuristics.plan import SearchPlan
from biconpart.heuristics.search import Search
from biconpart.instances.units import Units
from biconpart.solving import sharing

PROBLEM = Units(moved_roots(8, 10, seed=1001)).problem()


def share(prove, threads):
    run = Run(PROBLEM, Limits(time.perf_counter() + 200, threads=threads))
    sharing.Sharing(run, Search(run, SearchPlan()), lambda proof: prove(proof, run)).go()
    return run


def wait_for(condition, run):
    while not condition():
        assert not run.finished
        time.sleep(0.01)


@pytest.mark.parametrize("threads", [2, 8])
def test_half_of_the_threads_search_on_unless_the_bound_promises_much(threads):
    def prove(proof, run):
        began = run.iterations
        wait_for(lambda: run.iterations > began and proof.threads == threads // 2, run)
        run.monitor.expected_gain = run.bound - run.value
        wait_for(lambda: proof.threads == threads, run)
        run.monitor.expected_gain = 0
        wait_for(lambda: proof.threads == threads // 2, run)
        run.limits.stop.set()

    share(prove, threads)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_proof_that_makes_no_progress_is_given_up_and_the_search_goes_on(threads, monkeypatch):
    monkeypatch.setattr(sharing, "PATIENCE", 1e-3)

    def stop_when_it_has_gone_on(run, began):
        wait_for(lambda: run.iterations > began, run)
        run.limits.stop.set()

    def prove(proof, run):
        wait_for(lambda: proof.finished, run)
        threading.Thread(target=stop_when_it_has_gone_on, args=(run, run.iterations)).start()

    run = share(prove, threads)
    assert run.limits.stop.is_set()


def test_all_teams_pause_once_one_has_seen_that_it_is_time():
    run = Run(PROBLEM, Limits(time.perf_counter() + 20, threads=2))
    answers = iter([True])
    Search(run, SearchPlan()).spend(until=lambda: next(answers, False))
    assert not run.finished


def test_an_error_in_the_proof_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        share(lambda proof, run: 1 / 0, threads=2)


@pytest.mark.parametrize("threads", [1, 2, 8])
def test_auto_proves_the_optimum_of_exact_on_any_number_of_threads(threads):
    for seed in range(1000, 1002):
        instance = moved_roots(8, 10, seed=seed)
        result = solve(instance, threads=threads, time_limit=200)
        assert result.status == "optimal"
        assert result.objective == solve(instance, method="packing", cold=True, threads=1).objective
