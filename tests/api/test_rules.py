"""Spurs, link failures and chosen roots, against brute force."""

import random
from functools import partial

import networkx as nx
import pytest

from biconpart import (
    InputError,
    InputWarning,
    Instance,
    bench,
    check,
    explain,
    planted_discs,
    protected,
    solve,
)
from biconpart.core.run import Run
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.instances.units import Units
from multigraphs import all_parts, bow_tie, groups, optimum, random_multigraph
from support import exactly, prover_named

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")

LINK, SPURS = {"survive": "link"}, {"spurs": True}
GIVEN_ROOTS = [LINK, SPURS, LINK | SPURS]
CHOSEN_ROOTS = [{"parts": 2}, LINK | {"parts": 3}, SPURS | {"parts": 2}, LINK | SPURS | {"parts": 1}]


def solvable(count, rules):
    for seed in range(count):
        instance = random_multigraph(seed // 2, seed % 2, **rules)
        if instance.roots or all_parts(instance):
            yield seed, instance


@pytest.mark.parametrize("rules", GIVEN_ROOTS, ids=str)
def test_exact_and_the_search_match_brute_force(rules, graph_count):
    misses = 0
    for seed, instance in solvable(graph_count, rules):
        best = optimum(instance)
        proved = solve(instance, method="exact", cold=True, threads=1)
        assert (exactly(proved.objective), proved.status) == (best, "optimal"), seed
        found = solve(instance, method="anneal", max_iterations=20_000, threads=1)
        assert exactly(found.objective) <= best <= exactly(found.upper_bound), seed
        assert solve(instance, initial=found, max_iterations=1, threads=1).objective >= found.objective
        misses += exactly(found.objective) < best
    assert misses <= graph_count / 100


@pytest.mark.parametrize("name", ["cpsat", "mip", "lazy", "packing"])
def test_each_formulation_of_the_link_rule_matches_brute_force(name, graph_count):
    with prover_named(name) as prover:
        for seed, instance in solvable(graph_count, LINK):
            units = Units(instance)
            run = Run(units.problem())
            prover(run, find_domains(run.problem))
            assert units.amount(run.value) == units.amount(run.bound) == optimum(instance), seed
            assert not check(instance, units.solution(run.owner))


@pytest.mark.parametrize("rules", CHOSEN_ROOTS, ids=str)
def test_chosen_roots_match_brute_force_within_an_honest_bound(rules, graph_count):
    misses = 0
    for seed, instance in solvable(graph_count // 2, rules):
        best, found = optimum(instance), solve(instance, max_iterations=30_000, threads=1)
        assert exactly(found.objective) <= best <= exactly(found.upper_bound), seed
        assert solve(instance, initial=found, max_iterations=1, threads=1).objective >= found.objective
        misses += exactly(found.objective) < best
    assert misses <= graph_count / 100


@pytest.mark.parametrize("rules", GIVEN_ROOTS + CHOSEN_ROOTS, ids=str)
def test_the_checker_and_the_reasons_match_brute_force(rules, graph_count):
    for seed, instance in solvable(graph_count // 2, rules):
        rng, valid = random.Random(seed), dict(all_parts(instance))
        start = solve(instance, max_iterations=1, threads=1)
        for node, reason in explain(instance, start).items():
            fits = any(
                node in part and (instance.roots or len(part) > len(group_of(instance, node)))
                for part in valid
            )
            assert (reason == "crowded out") == fits, (seed, node)
        # The other roots keep the least that they can.
        least = {min((part for part in valid if root in part), key=len) for root in instance.roots}
        guesses = [frozenset(rng.sample(instance.nodes, rng.randint(1, 4))) for _ in range(10)]
        changed = [part ^ {rng.choice(instance.nodes)} for part in rng.choices(list(valid), k=20)]
        possible = set(instance.roots or instance.candidates or instance.nodes)
        for part in [*list(valid)[:20], *guesses, *changed]:
            if part & possible:
                root = min(part & possible)
                solution = {min(valid[other]): other for other in least if root not in other} | {root: part}
                assert (not check(instance, solution)) == (part in valid), (seed, solution)


def group_of(instance, node):
    return next(group for group in groups(instance).values() if node in group)


@pytest.mark.parametrize(
    ("rules", "covered", "safe"),
    [
        ({}, "abc", "abc"),
        (SPURS, "abcgh", "abc"),
        (LINK, "abcdef", "abcdef"),
        (LINK | SPURS, "abcdefgh", "abcdef"),
    ],
)
def test_each_rule_on_a_bow_tie(rules, covered, safe):
    instance = bow_tie(roots=["a"], max_size=8).replace(**rules)
    result = solve(instance)
    assert (sorted(result.covered), result.status) == (list(covered), "optimal")
    assert protected(instance, result) == set(safe)


def test_roots_that_feed_one_node_share_a_part_or_stay_alone():
    shared = bow_tie(roots=["g", "h"], capacities=[2, 3], spurs=True)
    assert solve(shared).parts == {"h": tuple("abcgh")}
    assert solve(shared, max_size=4).parts == {"g": tuple("bgh")}
    with pytest.warns(InputWarning, match="cannot carry"):
        result = solve(shared, max_size=2)
    assert result.parts == {"g": ("g",), "h": ("h",)}
    assert explain(shared.replace(max_size=2), result)["b"] == "too heavy for the root that feeds it"


@pytest.mark.parametrize(
    ("graph", "covered"),
    [
        (nx.MultiGraph(["ab", "ba", "bc"]), 2),
        (nx.DiGraph(["ab", "ba", "bc"]), 1),
        (nx.MultiDiGraph(["ab", "ab", "bc"]), 2),
        (Instance("abc", ["ab", "ba", "bc"], ["a"], 3, survive="link"), 2),
    ],
)
def test_what_is_a_double_circuit(graph, covered):
    assert solve(graph, ["a"], 3, survive="link").objective == covered


def test_a_list_of_every_link_in_both_directions_has_no_double_circuit():
    with pytest.warns(InputWarning, match="no double circuit"):
        mirrored = Instance("abc", ["ab", "ba", "bc", "cb", "cb"], ["a"], 3, survive="link")
    assert mirrored.edges == [("a", "b"), ("b", "c")]


def test_hidden_roots_are_found_again():
    instance = planted_discs(10, 10, seed=3)[0].replace(parts=10)
    assert solve(instance, max_iterations=2_000_000, threads=1).objective == 100


def test_a_rule_is_never_taken_for_a_methods_option():
    ring = nx.cycle_graph(10)

    def takes_anything(instance, **keywords):
        return {0: list(ring)}

    with pytest.raises(InputError, match="does not take --max-hops"):
        solve(ring, [0], 10, method=takes_anything, max_hops=2)


@pytest.mark.parametrize("keyword", ["parts", "gap"])
def test_an_option_with_the_name_of_a_keyword_is_refused_unless_it_is_bound(keyword):
    def method(instance, parts=None, gap=None):
        assert "mine" in (parts, gap)
        return {0: [0]}

    with pytest.raises(InputError, match=f"{keyword} is a keyword of biconpart's own.*partial"):
        solve(nx.cycle_graph(4), max_size=4, method=method, **{keyword: 1})
    bound = partial(method, **{keyword: "mine"})
    assert (
        solve(
            nx.cycle_graph(4),
            max_size=4,
            method=bound,
            **{"parts": 1} if keyword == "parts" else {"roots": [0], "gap": 1},
        ).objective
        == 1
    )


def test_a_study_refuses_such_an_option_too():
    with pytest.raises(InputError, match="max_hops is a keyword of biconpart's own"):
        bench(bow_tie(roots=["h"], max_size=5), [(lambda instance, **keywords: None, {"max_hops": 2})])


def test_a_users_method_needs_to_know_nothing_of_spurs(folder):
    (folder / "everything.py").write_text(
        "def solve(instance):\n"
        "    assert not instance.spurs\n"
        "    return {instance.roots[0]: [instance.roots[0], 'a', 'c']}\n"
    )
    result = solve(bow_tie(roots=["h"], max_size=5), method="everything:solve", spurs=True)
    assert sorted(result.parts["h"]) == list("abcgh")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"survive": "edge"}, "node or link"),
        ({"spurs": "yes"}, "true or false"),
        ({"parts": 0}, "at least 1"),
        ({"parts": 2, "roots": ["a"]}, "not both"),
        ({"parts": 2, "capacities": [3, 3]}, "one limit for all"),
        ({"candidates": ["a"]}, "needs --parts"),
        ({"parts": 1, "candidates": ["z"]}, "candidate 'z' is not a node"),
        ({"parts": 1, "weights": dict.fromkeys("abcdefgh", 9)}, "weighs more than the maximum size"),
        ({"parts": 1, "method": "price"}, "does not take --parts; choose from auto, anneal, exact$"),
        ({"survive": "link", "method": "grow"}, "does not take --survive link"),
        ({"spurs": True, "method": "grow-n"}, "does not take --spurs"),
    ],
)
def test_rules_that_cannot_work_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(bow_tie(roots=["a"], max_size=8), **arguments)
