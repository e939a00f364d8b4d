"""What a user's method hands in: solutions that may be invalid, bounds and counts."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pytest

from biconpart import (
    InputError,
    Instance,
    InvalidSolutionError,
    Partition,
    Solution,
    check,
    planted_discs,
    solve,
)
from biconpart.reports import plot
from multigraphs import random_multigraph

BOWTIE = Instance("rabcd", ["ra", "ab", "br", "rc", "cd", "dr"], roots=["r"], max_size=5)


def exact(function):
    function.kind = "exact"
    return function


def test_the_error_carries_the_answer_and_its_violations():
    with pytest.raises(InvalidSolutionError) as caught:
        solve(BOWTIE, method=lambda instance: {"r": "rabcd"})
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert error.solution.parts == {"r": tuple("rabcd")}
        assert [(fault.rule, fault.node) for fault in error.violations] == [("cut vertex", "r")]


def test_reports_that_are_turned_down_are_counted_and_the_first_is_explained():
    def method(instance, report):
        for nodes in ("rab", "rabcd", "rabc"):
            report({"r": nodes})

    with pytest.warns(RuntimeWarning, match="turned down 2 report.*cut vertex 'r'"):
        result = solve(BOWTIE, method=method)
    assert (result.objective, result.rejected) == (3, 2)


def test_a_reported_partition_counts_as_it_was_then():
    def method(instance, report):
        partition = Partition(instance)
        report(partition)
        partition.grow()
        report(partition, iterations=7, swaps=2)
        partition.clear(0)

    result = solve(BOWTIE, method=method)
    assert (result.objective, result.iterations, result.statistics["swaps"]) == (3, 7, 2)


@pytest.mark.parametrize(("bound", "claim"), [(3.9, 3), (2.9999999, 3), (float("inf"), None)])
def test_a_claim_is_rounded_and_is_never_the_proved_bound(bound, claim):
    instance = Instance(range(5), [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 0)], [0], 4)
    plain = solve(instance, method=lambda instance: {0: [0, 1, 2]})

    def method(instance, report):
        report({0: [0, 1, 2]}, bound)

    result = solve(instance, method=exact(method))
    assert (result.claimed_bound, result.upper_bound, result.status) == (
        claim,
        plain.upper_bound,
        plain.status,
    )


def test_a_claim_below_the_methods_own_solution_is_an_error():
    def method(instance, report):
        report(bound=2)
        return {"r": "rab"}

    with pytest.raises(InputError, match="only an exact method"):
        solve(BOWTIE, method=method)
    with pytest.raises(InvalidSolutionError, match="covers 3, but claims at most 2"):
        solve(BOWTIE, method=exact(method))


@pytest.mark.parametrize(
    ("parts", "fault"),
    [
        ({"r": "rabcd"}, "cut vertex 'r'"),
        ({"r": ["r", "x", (1, 2)]}, "not in the graph"),
        ({"a": "ab", "x": "ac"}, "has no part"),
        ({}, "has no part"),
        ({"r": "raab"}, "twice"),
    ],
)
def test_an_invalid_solution_is_drawn_with_its_faults_only_on_request(folder, parts, fault):
    with pytest.raises(InputError, match="invalid=True"):
        plot(BOWTIE, parts, "faults.svg")
    plot(BOWTIE, parts, "faults.svg", invalid=True)
    picture = Path("faults.svg").read_text(encoding="utf-8")
    assert fault in picture
    assert "stroke: #cc0000" in picture


@pytest.mark.filterwarnings("ignore::biconpart.InputWarning")
@pytest.mark.parametrize("rules", [{}, {"spurs": True}, {"spurs": True, "parts": 2}])
def test_a_method_gets_the_initial_solution_in_the_nodes_that_it_sees(rules):
    def handing_back(instance, initial):
        assert type(initial) is Solution and check(instance, initial) == []
        worth.append(instance.total_weight(initial.covered))
        return initial

    for seed in range(30):
        instance, worth = random_multigraph(seed, **rules).replace(max_size=11), []
        start = solve(instance, method="anneal", max_iterations=200, threads=1)
        assert solve(instance, method=handing_back, initial=start).objective == start.objective == worth[0]


@pytest.mark.parametrize("copied", [lambda instance: instance, copy.deepcopy])
def test_no_method_can_change_the_arrays_of_an_instance(copied):
    instance = copied(planted_discs(2, 6)[0])
    with pytest.raises(ValueError, match="read-only"):
        solve(instance, method=lambda instance: np.random.default_rng(0).shuffle(instance.links))
    assert not instance.links.flags.writeable and not instance.positions.flags.writeable
