import _thread
import math

import networkx as nx
import pytest

import biconpart
from biconpart import (
    InputError,
    InputWarning,
    Instance,
    InvalidSolutionError,
    check,
    moved_roots,
    planted_discs,
    solve,
    uniform_discs,
)
from biconpart.solving.methods import METHODS, built_in
from support import brute_force, exactly, instance_of, random_instance

OPEN = uniform_discs(60, 30, alpha=2.5, seed=1000)
SQUARE = nx.cycle_graph(4)


def test_results_use_the_callers_labels():
    result = solve(nx.grid_2d_graph(2, 4), [(0, 0), (1, 3)], 4)
    assert set(result.parts[0, 0]) == {(0, 0), (0, 1), (1, 0), (1, 1)}
    assert (result.objective, result.upper_bound, result.status, result.gap) == (8, 8, "optimal", 0)


def test_parallel_links_make_no_part():
    with pytest.warns(InputWarning, match="folded 1"):
        assert solve(nx.MultiGraph([(1, 2), (1, 2), (2, 2)]), [1], 5).parts == {1: (1,)}


def test_weights_come_from_an_attribute_and_capacities_by_root():
    graph = nx.complete_graph(6)
    nx.set_node_attributes(graph, dict(enumerate([0, 0, 0.1, 0.2, 5, 7])), "demand")
    result = solve(graph, [0, 1], weights="demand", capacities={1: 12, 0: 0.3})
    assert (result.objective, result.parts) == (12.3, {0: (0, 2, 3), 1: (1, 4, 5)})


def test_capacities_stay_with_their_roots():
    instance = Instance.from_networkx(nx.complete_graph(8), [0, 1], capacities=[3, 5])
    assert len(solve(instance, roots=[1, 0]).parts[0]) == 3
    with pytest.raises(InputError, match="capacity of root 2 is missing"):
        solve(instance, roots=[0, 2])


def test_rounding_never_overfills_a_part_or_fakes_a_proof():
    third = 1 / 3
    tight = Instance("abc", ["ab", "bc", "ca"], ["a"], 1, weights=[third] * 3)
    with pytest.warns(InputWarning, match="rounded"):
        result = solve(tight)
        assert (result.objective, result.status) == (third, "feasible")
        assert solve(tight, initial={"a": "abc"}).status == "optimal"
        assert solve(tight.replace(max_size=2)).status == "optimal"


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_and_an_iteration_limit_repeat(method):
    instance = moved_roots(8, 8, seed=1001)
    limit = 20_000 if method in ("auto", "anneal") else 3
    one, again = (solve(instance, method=method, seed=5, max_iterations=limit, threads=1) for _ in range(2))
    assert (one.parts, one.upper_bound, one.iterations) == (again.parts, again.upper_bound, again.iterations)
    assert one.iterations <= limit


@pytest.mark.parametrize("method", METHODS)
def test_the_result_is_never_worse_than_the_initial_solution(method):
    instance, planted = planted_discs(10, 25, seed=1000)
    nearly = dict(planted.parts) | {instance.roots[0]: instance.roots[:1]}
    assert solve(instance, method=method, initial=nearly, time_limit=0.05).objective >= 226


def test_a_callback_sees_progress_and_can_end_the_search():
    seen = []
    result = solve(
        OPEN, time_limit=math.inf, callback=lambda progress: seen.append(progress) or len(seen) >= 3
    )
    assert [progress.objective for progress in seen] == sorted(progress.objective for progress in seen)
    assert (seen[-1].objective, seen[-1].upper_bound) == (result.objective, result.upper_bound)


def test_ctrl_c_returns_the_best_so_far():
    sent = []

    def interrupt(progress):
        if progress.objective > 400 and not sent:
            sent.append(True)
            _thread.interrupt_main()

    result = solve(OPEN, time_limit=120, callback=interrupt)
    assert result.interrupted
    assert result.objective > 400
    assert check(OPEN, result) == []


def test_an_invalid_answer_never_reaches_the_caller(monkeypatch):
    def take_all(run):
        run.owner = run.owner * 0

    monkeypatch.setitem(METHODS, "greedy", built_in("greedy", lambda: take_all, 1, ()))
    with pytest.raises(InvalidSolutionError, match="cut vertex"):
        solve(instance_of("ra ab br rc cd dr", "r", 5), method="greedy")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"roots": [9]}, "root 9 is not a node"),
        ({"roots": [0, 0]}, "twice"),
        ({"roots": []}, "no roots"),
        ({"max_size": 0}, "at least 1"),
        ({"max_size": None}, "no limit"),
        ({"method": "best"}, "no method 'best'"),
        ({"method": "missing_module:solve"}, "cannot be used"),
        ({"time_limit": 0}, "time limit"),
        ({"time_limit": math.nan}, "time limit"),
        ({"threads": 0}, "threads"),
        ({"seed": -1}, "seed"),
        ({"weights": "demand"}, "weight of node 0 is missing"),
        ({"weights": {0: 9, 1: 1, 2: 1, 3: 1}}, "more than its limit"),
        ({"initial": {0: [0, 1]}}, "initial solution"),
        ({"graph": [(0, 1)]}, "networkx graph"),
    ],
)
def test_bad_arguments_are_refused_with_the_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(**{"graph": SQUARE, "roots": [0], "max_size": 4} | arguments)


def test_every_public_name_loads_and_is_documented():
    assert all(getattr(biconpart, name).__doc__ for name in biconpart.__all__)


@pytest.mark.filterwarnings("ignore::biconpart.InputWarning")
@pytest.mark.parametrize("digits", [9, 17])
def test_very_fine_weights_never_give_a_false_bound(digits):
    for seed in range(60):
        instance = random_instance(seed, weighted=True)
        instance = instance.replace(weights=[round(weight / 1.7, digits) for weight in instance.weights])
        best = brute_force(instance)
        for method in ("exact", "packing"):
            result = solve(instance, method=method, cold=True)
            covered = instance.exact_weight(result.covered)
            assert best - exactly(1e-8) <= covered <= best, seed
            if result.status == "optimal":  # both figures are then the float nearest to the optimum
                assert (covered, result.upper_bound) == (best, float(best)), seed
            else:
                assert best <= exactly(result.upper_bound), seed


def test_a_function_is_a_method():
    def ring(instance, size, seed):
        assert (seed, instance.positions) == (4, None)
        return {0: range(size)}

    result = solve(nx.wheel_graph(6), [0], 5, method=ring, size=4, seed=4)
    assert (result.objective, result.method) == (4, "ring")
    with pytest.raises(InputError, match="'ring' cannot be used"):
        solve(nx.wheel_graph(6), [0], 5, method=ring, length=4)
    with pytest.raises(InputError, match="a name or a function"):
        solve(nx.wheel_graph(6), [0], 5, method=3)
