"""The most value within a budget for new links."""

import random
from itertools import pairwise

import pytest

from biconpart import InputError, Instance, check, missing_links, reinforce
from biconpart.planning import plans
from multigraphs import all_parts, best_by_cost, valued_multigraph
from support import exactly, instance_of

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")

QUICK = {"max_iterations": 5_000, "threads": 1}


@pytest.mark.parametrize("by_rates", [False, True])
@pytest.mark.parametrize("rules", [{}, {"survive": "link", "spurs": True}, {"parts": 2}], ids=str)
def test_the_plan_and_its_bound_hold_against_brute_force(rules, by_rates, graph_count, monkeypatch):
    if by_rates:
        monkeypatch.setattr(plans, "FEW", 0)
    misses = 0
    for seed in range(graph_count // 4):
        instance = valued_multigraph(seed, **rules)
        if not instance.new_links or not (instance.roots or all_parts(instance)):
            continue
        covers = best_by_cost(instance)
        budget = float(random.Random(seed).choice([*covers, max(covers) / 2]))
        best = max(value for cost, value in covers.items() if cost <= exactly(budget))
        plan = reinforce(instance, budget, **QUICK)
        assert not check(instance, plan)
        assert instance.exact_cost(plan.built) == exactly(plan.cost) <= exactly(budget), seed
        assert instance.exact_value(plan.covered) == exactly(plan.objective), seed
        assert exactly(plan.objective) <= best <= exactly(plan.upper_bound), seed
        for cost, value in plan.curve:
            assert exactly(value) <= max(most for spent, most in covers.items() if spent <= exactly(cost))
        misses += exactly(plan.objective) < best
    assert misses <= graph_count / 100


def test_missing_links_are_found_among_decoys():
    instance, _ = missing_links(4, 25, 4, seed=2)
    plan = reinforce(instance, 4, max_iterations=300_000, threads=1)
    assert (plan.objective, plan.cost) == (len(instance.nodes), 4)
    assert plan.curve[0][0] == 0
    assert all(one[0] < other[0] and one[1] < other[1] for one, other in pairwise(plan.curve))


def test_reach_offers_links_at_their_length():
    corner = Instance("rab", ["ra", "ab"], ["r"], 3, positions=[(0, 0), (3, 0), (3, 4)])
    assert reinforce(corner, 5, reach=6).cost == 5
    assert reinforce(corner, 4.9, reach=6).objective == 1
    with pytest.warns(UserWarning, match="offers no new link"):
        reinforce(corner, 5, reach=4.5)


@pytest.mark.parametrize("ending", [True, KeyboardInterrupt])
def test_the_best_plan_is_kept_when_the_caller_has_had_enough(ending):
    instance, seen = missing_links(10, 40, 8, seed=1)[0], []

    def callback(progress):
        seen.append(progress.objective)
        if len(seen) == 3 and ending is KeyboardInterrupt:
            raise KeyboardInterrupt
        return len(seen) >= 3

    plan = reinforce(instance, 3, max_iterations=20_000, threads=1, callback=callback)
    assert not check(instance, plan)
    assert plan.cost <= 3
    assert plan.objective >= max(seen)
    assert plan.interrupted == (ending is KeyboardInterrupt)


@pytest.mark.parametrize(
    ("budget", "terms", "message"),
    [
        (1, {}, "no links to choose from"),
        (1, {"reach": 5}, "needs positions"),
        (-1, {"new_links": [("b", "r", 1)]}, "budget"),
    ],
)
def test_bad_input_is_named(budget, terms, message):
    with pytest.raises(InputError, match=message):
        reinforce(instance_of("ra ab", "r", 3), budget, **terms)
