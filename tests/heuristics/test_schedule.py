"""What the search does when, and when `auto` proves. The provers here are stand-ins."""

import time
from itertools import groupby

import pytest

from biconpart import moved_roots, solve
from biconpart.core.levelling import History
from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.heuristics.budget import EPOCH, Budget
from biconpart.heuristics.kinds import DEFAULTS
from biconpart.heuristics.negotiation.negotiations import Negotiations
from biconpart.heuristics.schedule import Schedule, State
from biconpart.heuristics.search import Search
from biconpart.instances.units import Units
from biconpart.solving import proof_watch

PROBLEM = Units(moved_roots(8, 10, seed=1001)).problem()


def scheduled(**options):
    run = Run(PROBLEM, Limits(max_iterations=10**12))
    phases = []
    run.monitor.on_phase = lambda: phases.append((run.monitor.current_phase, schedule.state))
    schedule = Schedule(Budget(run), DEFAULTS["open"].with_options(options), 0)
    return schedule, phases


def test_it_opens_by_annealing_and_then_negotiates_and_improves_in_turn():
    schedule, phases = scheduled()
    schedule.spend(20, lambda: False)
    states = [state for state, _ in groupby(state for _, state in phases)]
    assert phases[0] == ("annealing", State.OPENING)
    assert states[:5] == [State.OPENING, *2 * [State.NEGOTIATING, State.IMPROVING]]
    assert ("renegotiation", State.OPENING) not in phases


def test_negotiations_start_short_and_grow_whatever_the_limit(monkeypatch):
    lengths, hold = [], Negotiations.hold
    monkeypatch.setattr(Negotiations, "hold", lambda *given: lengths.append(given[1]) or hold(*given))
    schedule, _ = scheduled(schedule_first_length=0.5, schedule_growth=3, schedule_negotiation=0.5)
    schedule.spend(40, lambda: False)
    assert [length / (EPOCH * PROBLEM.size) for length in lengths[:3]] == [0.5, 1.5, 4.5]


def test_the_steps_take_turns_by_their_shares():
    shares = {"schedule_annealing": 1, "schedule_regrowth": 2, "schedule_renegotiation": 5}
    schedule, phases = scheduled(schedule_negotiation=0.1, schedule_first_length=0.5, **shares)
    schedule.spend(20, lambda: len(phases) > 60)
    turns = [phase for phase, state in phases if state is State.IMPROVING][:40]
    assert [turns.count(step) for step in ("annealing", "regrowth", "renegotiation")] == [5, 10, 25]


def test_a_search_that_resumes_for_a_moment_does_not_negotiate_again():
    schedule, phases = scheduled()
    schedule.spend(20, lambda: False)
    paused_at = len(phases)
    schedule.spend(2, lambda: False)
    assert {state for _, state in phases[paused_at:]} == {State.IMPROVING}


def test_levelling_off_goes_by_the_later_half_of_the_work_and_by_the_gap():
    history = History()
    for work, gained in [(1, 500), (4, 600), (7, 602)]:
        history.note(work, gained)
    assert not history.has_levelled_off(gap=100)
    history.note(8, 602)
    assert history.has_levelled_off(gap=100)
    assert not history.has_levelled_off(gap=50)
    assert not history.has_levelled_off(gap=100, expected_gain=10)


def timed(seconds=200, threads=1):
    return Run(PROBLEM, Limits(time.perf_counter() + seconds, threads=threads))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_proof_waits_for_the_search_to_level_off_and_the_search_goes_on_after_it(threads):
    run, began = timed(threads=threads), []

    def prove(proof):
        assert proof.hints is not None and 100 < proof.seconds_left <= 150
        began.append(run.iterations)
        run.monitor.on_phase = lambda: run.iterations > began[0] and run.limits.stop.set()

    with run.monitor.phase("other"):  # so that this thread is the one that reports phases
        Search(run, {"schedule_least_epochs": 10}).spend_and_prove(prove)
    assert run.iterations > began[0] > 5 * EPOCH * PROBLEM.size / 100
    assert run.limits.stop.is_set()


def test_a_search_that_has_not_levelled_off_keeps_all_the_time():
    run = timed(0.2)
    Search(run, {"schedule_least_epochs": 1e6}).spend_and_prove(lambda proof: 1 / 0)
    assert run.finished


@pytest.mark.parametrize(
    ("gap", "expected_gain", "is_given_up"), [(100, 0, True), (100, 50, False), (5, 0, False)]
)
def test_a_level_proof_is_given_up_unless_it_expects_more_or_is_nearly_done(
    gap, expected_gain, is_given_up, monkeypatch
):
    monkeypatch.setattr(proof_watch, "PATIENCE", 0)
    monkeypatch.setattr(proof_watch, "TICK", 0.001)
    proof = timed()
    proof.value, proof.bound, proof.monitor.expected_gain = 1000 - gap, 1000, expected_gain
    looks, note = [], History.note
    monkeypatch.setattr(History, "note", lambda *given: looks.append(note(*given)))
    with proof_watch.given_up_if_level(proof):
        while len(looks) < 3:
            time.sleep(0.001)
    assert proof.finished == is_given_up


def test_all_teams_pause_once_one_has_seen_that_it_is_time():
    run, answers = timed(20, threads=2), iter([True])
    Search(run, {}).spend(until=lambda: next(answers, False))
    assert not run.finished


@pytest.mark.parametrize("threads", [1, 2, 8])
def test_auto_proves_the_optimum_of_exact_on_any_number_of_threads(threads):
    for seed in range(1000, 1002):
        instance = moved_roots(8, 10, seed=seed)
        result = solve(instance, threads=threads, time_limit=200)
        assert result.status == "optimal"
        assert result.objective == solve(instance, method="packing", cold=True, threads=1).objective
