"""Ratings, hop limits and pins, on grids small enough to see the answer."""

import json
import warnings
from pathlib import Path

import networkx as nx
import pytest

import biconpart
from biconpart import InputError, InputWarning, Instance, Partition, check, explain, loadings, solve
from biconpart.benchmark.reductions import CONTRACTIONS, REDUCTIONS
from biconpart.instances.variants import Kind, conditions_in, terms_of
from conditioned import grid_of, random_grid
from support import instance_of

pytestmark = pytest.mark.filterwarnings("ignore:.*have no rating")


def two_rings(**terms):
    """Intact, r's circuits carry 30 MW each, or 45 with c. After an outage one carries all."""
    circuits = "ra:1:70 rb:1:70 ab:1:70 ac:1:70 bc:1:70"
    return grid_of(circuits, {"a": 30, "b": 30, "c": 30}, "r", **terms)


def rules(violations):
    return [violation.rule for violation in violations]


@pytest.mark.parametrize("method", ["auto", "anneal", "exact"])
@pytest.mark.parametrize(
    ("terms", "served"),
    [
        ({"ratings": "intact"}, 90),
        ({"ratings": "outage"}, 60),
        ({"ratings": "outage", "max_loading": 130}, 90),
        ({"ratings": "intact", "max_loading": 50}, 60),
        ({"max_hops": 1}, 60),
    ],
)
def test_a_condition_holds_a_part_back(method, terms, served):
    result = solve(two_rings(**terms), method=method, max_iterations=2000)
    assert result.objective == served


def test_check_names_each_overload_and_the_outage_behind_it():
    violations = check(two_rings(ratings="outage"), {"r": "rabc"})
    assert list(map(str, violations)) == [
        f"the part of root 'r' puts 128.6% on the circuit from 'r' to '{one}' "
        f"after the loss of the circuit from 'r' to '{other}'"
        for one, other in ("ab", "ba")
    ]
    assert loadings(two_rings(ratings="intact"), {"r": "rabc"})["r"].percent == pytest.approx(4500 / 70)


def test_a_chosen_root_feeds_its_island():
    grid = two_rings(ratings="intact").replace(ratings=None, parts=1)
    assert loadings(grid, {"a": "rabc"})["a"].percent == pytest.approx(100 * 26.25 / 70)


def test_a_flow_may_meet_its_rating_but_not_pass_it():
    def verdict(load):
        return rules(check(grid_of("ra:1:50 rb:3:50 ab:7", {"a": load}, "r", ratings="outage"), {"r": "rab"}))

    assert (verdict(50), verdict(50.0001)) == ([], ["overload", "overload"])


def test_a_piece_of_a_passing_part_may_fail():
    grid = grid_of("ra:1:10 rb:1:10 ab:1 rc:1 ca:0.1 cb:0.1", {"a": 11, "b": 11}, "r", ratings="intact")
    assert rules(check(grid, {"r": "rab"})) == ["overload", "overload"]
    assert [solve(grid, method=method).objective for method in ("anneal", "exact")] == [22, 22]


def test_a_singular_flow_fails_and_a_vanishing_pivot_does_not():
    singular = grid_of("ra:1:99 ab:1:99 br:-2:99", {"a": 1}, "r", ratings="intact")
    assert rules(check(singular, {"r": "rab"})) == ["singular flow"]
    assert solve(singular, method="exact").objective == 0
    compensated = grid_of("ra:1:99 ab:-1:99 br:2:99", {"a": 1}, "r", ratings="outage")
    assert solve(compensated, method="exact", cold=True).objective == 1


@pytest.mark.parametrize(
    ("circuits", "served"),
    [("ra:1:9 bc:1:9 rb:1:9 ac:1:9 rc:-0.5:9 ab:-0.5:9", 3), ("ra:1:9 ab:-1:9 bc:1:9 cr:-1:9", 0)],
)
def test_a_flow_is_found_or_refuted_where_every_pivot_vanishes(circuits, served):
    """At each node the susceptances add up to 0. The complete graph has a flow, and the ring has none."""
    result = solve(
        grid_of(circuits, dict.fromkeys("abc", 1), "r", ratings="intact"), method="exact", cold=True
    )
    assert (result.objective, result.status) == (served, "optimal")


def test_roots_on_spurs_share_the_load_by_capacity():
    """p has a quarter of the capacity, so its 10 MW line holds the part to 40."""
    circuits = "pa:1:10 qa:1:99 ab:1 bc:1 ca:1 bd:1 cd:1"
    grid = grid_of(circuits, {"b": 40, "d": 1}, "pq", capacities=[25, 75], spurs=True, ratings="outage")
    result = solve(grid, method="anneal")
    assert (result.objective, result.status) == (40, "optimal")
    assert explain(grid, result) == {"d": "beyond the ratings"}


def test_the_ratings_at_a_root_tighten_the_bound():
    graph = nx.grid_2d_graph(9, 9)
    nx.set_edge_attributes(graph, 1, "reactance")
    nx.set_edge_attributes(graph, 10, "rating")
    terms = {"weights": dict.fromkeys(graph, 1), "method": "anneal", "max_iterations": 1}
    bounds = [solve(graph, [(4, 4)], 81, ratings=mode, **terms).upper_bound for mode in ("intact", "outage")]
    assert bounds == [41, 31]


def test_hops_are_counted_within_the_part_and_along_spurs():
    wheel = Instance.from_networkx(nx.wheel_graph(7), [1], 7, max_hops=2)
    assert [violation.node for violation in check(wheel, {1: range(1, 7)})] == [4]
    kite = instance_of("ra ab br bc cd", "r", 9, spurs=True)
    assert [solve(kite, max_hops=hops).objective for hops in (2, 3)] == [1, 5]


def test_a_root_whose_own_spur_breaks_a_condition_stays_alone():
    instance = instance_of("ra ab br rc cd", "r", 9, spurs=True, max_hops=1)
    with pytest.warns(InputWarning, match="its spurs within the conditions"):
        assert solve(instance).parts == {"r": ("r",)}
    assert "'d' is 2 hops from its root" in str(check(instance, {"r": "rcd"})[0])


def test_a_pinned_node_goes_to_its_root_or_stays_out():
    ladder = instance_of("ra rb ab ac bd cd cs ds", "rs", 5)
    assert set(solve(ladder, pins={"c": "s", "a": "r"}).parts["s"]) == set("scd")
    crossed = ladder.replace(pins={"a": "s", "d": "r"})
    assert set(explain(crossed, solve(crossed)).values()) == {"cut off by pins"}
    assert rules(check(crossed, {"r": "rab", "s": "s"})) == ["pin"]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: instance_of("ra ab br", "r", 3, ratings="intact"), "needs the reactance of each circuit"),
        (
            lambda: grid_of("ra:1 ab:0 br:1", {}, "r", ratings="intact"),
            "from 'a' to 'b' has a reactance of 0",
        ),
        (lambda: grid_of("ra:1 ab:nan br:1", {}, "r", ratings="intact"), "'b' has no reactance"),
        (lambda: grid_of("ra:1:-5 ab:1 br:1", {}, "r", ratings="intact"), "a rating that is negative"),
        (lambda: two_rings(ratings="intact").replace(weights=None), "weights that are loads"),
        (lambda: two_rings(ratings="n-1"), "intact, outage or none"),
        (lambda: two_rings(max_loading=80), "--max-loading needs --ratings"),
        (lambda: two_rings(ratings="intact", max_loading=0.8), "a percentage above 1"),
        (lambda: two_rings(max_hops=0), "--max-hops must be a whole number"),
        (lambda: two_rings(pins={"a": "b"}), "pinned to 'b', which is not a root"),
        (lambda: two_rings(pins={"z": "r"}), "'z' is pinned, but is not a node"),
        (lambda: instance_of("rs", "rs", 3, pins={"r": "s"}), "always in its own part"),
        (
            lambda: two_rings(pins={"a": "r"}, new_links=[("r", "c", 1)]),
            "--pins does not go with --new-links",
        ),
        (lambda: biconpart.reinforce(two_rings(max_hops=2), 1, new_links=[("r", "c", 1)]), "reinforce"),
        (lambda: Partition(two_rings(max_hops=2)), "does not take a hop limit"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize("method", ["cpsat", "mip", "packing", "price", "grasp", "vns", "aco", "grow-n"])
def test_other_methods_refuse_each_condition_by_name(method):
    for name, value in {"ratings": "intact", "max_hops": 2, "pins": {"a": "r"}}.items():
        with pytest.raises(
            InputError, match=f"take --{name.replace('_', '-')}; choose from auto, anneal, exact"
        ):
            solve(two_rings(**{name: value}), method=method)


def test_a_users_method_gets_a_condition_only_if_it_takes_it():
    def mine(instance):
        graph = instance.to_networkx()
        assert (instance.spurs, graph["b"]["c"][0]) == (True, {"reactance": 2, "rating": 9})
        return {"r": "rabc"}

    grid = grid_of("ra:1 ab:1 br:1 bc:2:9", {"c": 5}, "r", spurs=True, ratings="intact")
    with pytest.raises(InputError, match=r'takes = \["ratings"\]'):
        solve(grid, method=mine)
    mine.takes = ["ratings"]
    assert solve(grid, method=mine).objective == 5
    with pytest.raises(biconpart.InvalidSolutionError, match=r"55\.6% on"):
        solve(grid, method=mine, max_loading=50)


def test_files_keep_the_conditions(folder):
    for seed in range(40):
        instance = random_grid(seed)
        biconpart.write_instance(instance, "grid.json")
        with warnings.catch_warnings(action="ignore"):
            assert biconpart.read_instance("grid.json").fingerprint() == instance.fingerprint(), seed
        assert json.loads(Path("grid.json").read_text())["version"] == (4 if conditions_in(instance) else 2)


def test_a_file_without_conditions_keeps_its_version(folder):
    biconpart.write_instance(two_rings(ratings="intact").replace(ratings=None), "grid.json")
    document = json.loads(Path("grid.json").read_text())
    assert (document["version"], "circuits" in document) == (1, False)


def test_each_condition_changes_the_fingerprint():
    weaker = grid_of(
        "ra:1:60 rb:1:70 ab:1:70 ac:1:70 bc:1:70", dict.fromkeys("abc", 30), "r", ratings="intact"
    )
    terms = [{}, {"ratings": "intact"}, {"ratings": "outage"}, {"max_hops": 2}, {"pins": {"a": "r"}}]
    instances = [weaker, two_rings(ratings="intact", max_loading=90), *(two_rings(**own) for own in terms)]
    assert len({instance.fingerprint() for instance in instances}) == len(instances)


def test_shrinking_keeps_the_conditions():
    grid = two_rings(ratings="outage", max_hops=2, pins={"a": "r", "c": "r"})
    for reduction in (REDUCTIONS[0], REDUCTIONS[3], *CONTRACTIONS):
        smaller = reduction.without(grid, {"c"})
        assert terms_of(smaller, Kind.CONDITION) == {"ratings": "outage", "max_hops": 2, "pins": {"a": "r"}}
        assert solve(smaller).objective == 60
    assert solve(REDUCTIONS[4].without(grid, {0})).objective == 0
