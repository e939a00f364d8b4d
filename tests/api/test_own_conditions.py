"""Conditions of the user's own. Their optima are in test_limits_against_brute_force.py."""

import _thread
import json
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from biconpart import (
    InputError,
    Instance,
    bench,
    check,
    explain,
    moved_roots,
    read_instance,
    read_solution,
    read_study,
    solve,
    write_instance,
    write_solution,
)
from biconpart.core.limits import Limits
from biconpart.exact.packing.columns import passing_parts
from biconpart.exact.packing.listing import PartListing
from biconpart.instances.units import Units

KITE = Instance("rabc", ["ra", "ab", "br", "bc", "cr"], roots=["r"], max_size=4)
DISCS = moved_roots(8, 12, 2, 1)
MODULE = """
def without_a(root, nodes):
    return nodes.count("a")

def small(root, nodes):
    return len(nodes) - 4

def broken(root, nodes):
    return 1 / 0
"""


def without_a(root, nodes):
    return nodes.count("a")


@pytest.fixture
def rules(folder, monkeypatch):
    Path("my_rules.py").write_text(MODULE)
    write_instance(KITE, "kite.json")
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delitem(sys.modules, "my_rules", raising=False)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("method", ["auto", "anneal", "exact"])
def test_each_method_keeps_a_condition(method, threads):
    seconds = 0.2 if method == "anneal" else 200  # the others end at their proof
    result = solve(KITE, conditions=[without_a], method=method, threads=threads, time_limit=seconds)
    assert result.parts == {"r": ("r", "b", "c")}
    assert result.status == ("feasible" if method == "anneal" else "optimal")


def test_the_checker_calls_it_and_explain_names_it():
    instance = KITE.replace(conditions=[without_a])
    (violation,) = check(instance, {"r": "bar"})
    assert (violation.rule, violation.root) == ("condition", "r")
    assert str(violation).endswith(":without_a by 1")
    assert explain(instance, {"r": "rbc"}) == {"a": "crowded out, or held back by a condition of your own"}


def test_it_gets_labels_with_spurs_in_one_order_and_only_parts_that_are_otherwise_valid():
    graph = nx.grid_2d_graph(5, 5)
    graph.add_edges_from([((1, 1), "leaf"), ((0, 0), "source")])
    plain = Instance.from_networkx(graph, ["source"], 9, spurs=True, max_hops=5)
    asked = Counter()

    def even(root, nodes):
        asked[root, nodes] += 1
        return len(nodes) % 2 if len(nodes) > 2 else 0

    result = solve(plain, conditions=[even], method="anneal", max_iterations=5000, threads=1)
    assert result.objective == 8
    assert any("leaf" in nodes for _, nodes in asked)
    for root, nodes in asked:
        assert list(nodes) == sorted(nodes, key=plain.index.get)
        assert not check(plain, {root: nodes})
    assert sum(count > 1 for count in asked.values()) == 2  # the checker's: the part, and the root's own spur


def test_its_unit_makes_no_difference():
    def searched(scale):
        conditions = [lambda root, nodes: scale * (sum(nodes) - 400)]
        return solve(DISCS, conditions=conditions, max_iterations=20_000, threads=1).objective

    assert searched(2**-40) == searched(1) == searched(2**60) > len(DISCS.roots)


def test_threads_never_call_it_at_once():
    inside, overlaps = threading.Lock(), []

    def guarded(root, nodes):
        if inside.acquire(blocking=False):
            time.sleep(1e-5)
            inside.release()
        else:
            overlaps.append(root)
        return len(nodes) - 9

    assert solve(DISCS, conditions=[guarded], max_iterations=5000, threads=4).objective > len(DISCS.roots)
    assert not overlaps


@pytest.mark.parametrize("method", ["auto", "anneal", "exact"])
@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda: {}["km"], "raised KeyError: 'km'"),
        (lambda: float("nan"), "returned NaN"),
        (lambda: np.float32("nan"), "returned NaN"),
        (lambda: None, "returned None, which is no number"),
        (lambda: "0", "returned '0', which is no number"),
        (lambda: False, "returned False, which would mean its opposite"),
        (lambda: np.True_, "returned True, which would mean its opposite"),
    ],
)
def test_a_bad_answer_ends_the_solve_and_names_the_function_and_the_part(method, answer, message):
    def faulty(root, nodes):
        return answer() if len(nodes) > 5 else 0

    with pytest.raises(InputError, match=rf"part of root \d+, with the nodes \d+, .*:faulty {message}"):
        solve(DISCS, conditions=[faulty], method=method, threads=2)


@pytest.mark.parametrize("answer", [float("inf"), 10**400, 5e-324, np.int8(1)])
def test_any_excess_above_0_fails(answer):
    assert solve(KITE, conditions=[lambda root, nodes: answer if "a" in nodes else -answer]).objective == 3


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("rules", [{}, {"parts": 8, "max_size": 12}])
def test_a_slow_function_is_not_called_once_the_time_is_up(method, rules):
    """It counts calls, which a busy machine can only make fewer."""
    calls = []

    def slow(root, nodes):
        calls.append(root)
        time.sleep(0.02)
        return sum(nodes) % 3 - 1

    result = solve(DISCS.replace(**rules), conditions=[slow], method=method, time_limit=0.6, threads=2)
    assert 0 < len(calls) <= 0.6 / 0.02 + 4
    assert result.status == "feasible"


def test_a_list_of_parts_is_void_if_the_function_was_not_asked_about_all():
    problem, limits = Units(KITE.replace(conditions=[without_a])).problem(), Limits()
    problem.conditions.caller.heed(limits)
    listing = PartListing(problem, 100)
    listing.advance(10**6)
    limits.stop.set()
    with ThreadPoolExecutor(1) as search:
        assert search.submit(passing_parts, problem, listing).result() is None


def test_ctrl_c_keeps_the_best_so_far():
    calls = []

    def interrupting(root, nodes):
        calls.append(root)
        if len(calls) == 300:
            _thread.interrupt_main()
        return len(nodes) - 9

    result = solve(DISCS, conditions=[interrupting], time_limit=200, threads=1)
    assert result.interrupted


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"conditions": [3]}, "a condition is a function"),
        ({"conditions": ["short"]}, "module:function"),
        ({"conditions": ["no_such_module:f"]}, "cannot be used: ModuleNotFoundError"),
        ({"conditions": ["math:pi"]}, "a condition is a function"),
        ({"conditions": [without_a], "parts": 1, "spurs": True}, "--parts and --spurs at once"),
        ({"conditions": [without_a], "method": "cpsat"}, "cpsat does not take --condition"),
    ],
)
def test_what_cannot_work_is_refused(terms, message):
    with pytest.raises(InputError, match=message):
        solve(KITE, **terms)


def test_files_name_a_condition_and_are_not_judged_without_it(folder):
    instance = KITE.replace(conditions=[without_a])
    write_solution(instance, solve(instance), "plan.json")
    write_instance(instance, "kite.json")
    assert json.loads(Path("plan.json").read_text())["version"] == 5
    plan = read_solution("plan.json")
    assert check(read_instance("kite.json", conditions=[without_a]), plan) == []
    for other in (KITE, KITE.replace(conditions=[lambda root, nodes: 0])):
        with pytest.raises(InputError, match=r"solution was made under the condition \S+:without_a"):
            check(other, plan)
    with pytest.raises(InputError, match="instance file was made under the condition"):
        read_instance("kite.json")
    assert solve("kite.json", conditions=[], initial=plan).objective == 4


def test_the_flag_works_in_solve_and_check(cli, rules):
    flag = "--condition my_rules:without_a"
    assert "pass my_rules:without_a" in cli(f"solve kite.json {flag} --output plan.json --plot plan.html").out
    assert cli(f"check kite.json plan.json {flag}").out.startswith("valid: covers 3 of 4")
    del sys.modules["my_rules"]
    refused = cli("check kite.json plan.json")
    assert (refused.status, f"give {flag}" in refused.err, "my_rules" in sys.modules) == (2, True, False)
    assert cli("check kite.json plan.json --condition none").status == 0
    cli("solve kite.json --output all.json")
    assert cli(f"check kite.json all.json {flag}").status == 1
    assert "the repair dropped 1 node(s): 'a'" in cli(f"solve kite.json --initial all.json {flag}").err
    failed = cli("solve kite.json --condition my_rules:broken")
    assert (failed.status, "my_rules:broken raised ZeroDivisionError" in failed.err) == (2, True)


def test_bench_takes_closures_in_the_users_labels_and_tells_them_apart(folder):
    def lattice(most):
        return Instance.from_networkx(
            nx.grid_2d_graph(3, 3),
            [(0, 0)],
            9,
            conditions=[lambda root, nodes: max(x for x, _ in nodes) - most],
        )

    study = bench([lattice(1), lattice(2)], ["exact"], output="out", progress=False)
    assert sorted(study.runs["objective"]) == [6, 9]
    assert study.runs["instance_hash"].nunique() == 2
    assert len(read_study("out").runs) == 2
    assert "has a condition that lay in no module" in Path("out/REPEAT.md").read_text()


def test_a_suite_finds_conditions_beside_it_and_knows_when_they_change(cli, rules):
    Path("study").mkdir()
    Path("my_rules.py").rename("study/my_rules.py")
    Path("study/suite.toml").write_text(
        'methods = ["exact"]\n'
        '[[instances]]\nfiles = "../kite.json"\nconditions = ["my_rules:without_a"]\n'
        '[[instances]]\nfamily = "disc"\nparts = 2\nmax_size = 6\n'
        'conditions = ["my_rules:small", "my_rules:without_a"]\n'
    )
    assert cli("bench study/suite.toml --output out").status == 0
    runs = read_study("out").runs.set_index("instance")
    assert runs["objective"].to_dict() == {"kite": 3, "disc-2x6-a2-s1-small-without_a": 8}
    assert "also needs my_rules.py" in Path("out/REPEAT.md").read_text()
    assert not list(Path("out").rglob("my_rules*"))
    (kept,) = Path("out").glob("provenance/*/suite.toml")
    assert cli(f"bench {kept} --output again").status == 0
    assert set(read_study("again").runs["instance_hash"]) == set(runs["instance_hash"])
    Path("study/my_rules.py").write_text(MODULE.replace("- 4", "- 30"))
    assert cli("bench study/suite.toml --output out").status == 2
