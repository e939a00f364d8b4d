import ast
import importlib
import inspect
import random

import networkx as nx
import pytest

import biconpart
from biconpart import InputError, Instance, planted_discs, solve

each_method = pytest.mark.parametrize("method", ["grasp", "vns", "aco"])
ITERATIONS = {"grasp": 3, "vns": 3000, "aco": 400}


@each_method
def test_it_uses_only_the_public_api(method):
    source = inspect.getsource(importlib.import_module(f"biconpart.solving.textbook.{method}"))
    imports = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.ImportFrom)]
    assert {node.module for node in imports if node.module.startswith("biconpart")} == {"biconpart"}
    assert "._" not in source


@each_method
def test_a_seed_and_an_iteration_limit_repeat(method):
    instance = biconpart.moved_roots(25, 10, seed=1)
    first, again, other = (solve(instance, method=method, max_iterations=2, seed=seed) for seed in (1, 1, 2))
    assert first.parts == again.parts != other.parts
    assert first.iterations == 2


@each_method
def test_it_improves_on_plain_growth(method):
    instance, _ = planted_discs(12, 12, seed=1)
    grown = solve(instance, method="grow", max_iterations=400)
    assert solve(instance, method=method, max_iterations=ITERATIONS[method]).objective > grown.objective


@each_method
@pytest.mark.parametrize("rules", [{}, {"survive": "link"}, {"spurs": True}, {"values": range(9)}], ids=str)
def test_it_finds_the_optimum_of_tiny_weighted_graphs(method, rules):
    for seed in range(4):
        weights = [random.Random(seed + node).choice([0.5, 1, 2]) for node in range(9)]
        graph = nx.gnm_random_graph(9, 14, seed)
        instance = Instance(graph, graph.edges, [0, 1], 6, weights=weights, **rules)
        found = solve(instance, method=method, max_iterations=ITERATIONS[method] // 3 + 3)
        assert found.objective == solve(instance, method="exact").objective


@each_method
def test_it_stops_at_the_bound_or_when_the_callback_says_so(method):
    assert solve(nx.wheel_graph(7), [1], 5, method=method, time_limit=1e6).status == "optimal"
    instance = biconpart.moved_roots(10, 10, seed=1)
    assert solve(instance, method=method, time_limit=1e6, callback=lambda _: True).status == "feasible"


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("grasp", {"alpha": 2}, "from 0 to 1"),
        ("vns", {"largest": 0.5}, "whole number"),
        ("aco", {"bees": 3}, "no option 'bees'"),
    ],
)
def test_a_bad_option_is_refused(method, options, message):
    with pytest.raises(InputError, match=message):
        solve(nx.wheel_graph(7), [1], 5, method=method, **options)
