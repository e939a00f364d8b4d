"""The reason of each uncovered node, against a listing of all parts."""

import itertools
import random

import pytest

from biconpart import Instance, explain, solve
from multigraphs import all_parts, groups, random_multigraph

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")

TRIANGLE = ["ra", "ab", "br"]
THIRDS = {"weights": [1 / 3] * 3}


@pytest.mark.parametrize(
    ("instance", "reason"),
    [
        (Instance("rabst", [*TRIANGLE, "rs", "rt"], ["r"], 2, spurs=True), "too far for the limit"),
        (
            Instance("rabc", TRIANGLE, None, 4, weights=[5, 1, 1, 1], parts=1, candidates=["r", "c"]),
            "too far for the limit",
        ),
        (Instance("rab", TRIANGLE, ["r"], 1, **THIRDS), "crowded out"),
        (Instance("rab", TRIANGLE, None, 1 / 3, parts=1, **THIRDS), "too far for the limit"),
    ],
)
def test_a_node_on_a_cycle_is_never_told_to_get_a_link(instance, reason):
    root = "c" if instance.candidates else "r"
    assert explain(instance, {root: root})["a"] == reason


def test_a_root_that_meets_the_limit_only_before_rounding_is_a_part():
    assert (
        solve(Instance("rab", TRIANGLE, None, 1 / 3, parts=1, **THIRDS), max_iterations=99).objective == 1 / 3
    )


def on_cycles(instance):
    """The nodes of valid parts that are more than one node with its spurs."""
    single = list(groups(instance).values())
    return set().union(
        *(part for part, _ in all_parts(instance) if not any(part <= group for group in single))
    )


@pytest.mark.parametrize("weights", ["none", "decimal", "fine"])
@pytest.mark.parametrize(
    "rules", list(itertools.product(["node", "link"], [False, True], [None, 1])), ids=str
)
def test_reasons_agree_with_brute_force(rules, weights, graph_count):
    survive, spurs, parts = rules
    seen = set()
    for seed in range(graph_count // 3):
        chosen = {"parts": parts} if parts else {}
        instance = random_multigraph(seed, weights == "decimal", survive=survive, spurs=spurs, **chosen)
        if weights == "fine":
            rng = random.Random(seed)
            instance = instance.replace(
                weights=[rng.choice([1, 2, 3]) / 3 for _ in instance.nodes],
                max_size=rng.choice([1, 2, 3, 8 / 3]),
            )
        smallest = sorted(all_parts(instance), key=lambda part: len(part[0]))
        if not smallest:
            continue
        if parts:
            solution = {min(smallest[0][1]): smallest[0][0]}
        else:
            solution = {min(roots): part for part, roots in reversed(smallest)}
        fitting, meshed = on_cycles(instance), on_cycles(instance.replace(weights=None, max_size=99))
        heavy = [group for group in groups(instance).values() if group & set(instance.roots)]
        expected = dict.fromkeys(instance.nodes, "on no cycle with a root")
        expected |= dict.fromkeys(meshed, "too far for the limit") | dict.fromkeys(fitting, "crowded out")
        expected |= dict.fromkeys(itertools.chain(*heavy), "too heavy for the root that feeds it")
        covered = set().union(*solution.values())
        assert explain(instance, solution) == {
            node: why for node, why in expected.items() if node not in covered
        }, seed
        seen |= {why for node, why in expected.items() if node not in covered}
    assert len(seen) >= 3
