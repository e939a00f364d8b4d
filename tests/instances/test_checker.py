import itertools

import pytest

from biconpart import Instance, check
from support import instance_of, random_instance, valid_parts

LADDER = instance_of("ab bc ca cd de ec ef fd bd", "af", 4)


@pytest.mark.parametrize(
    ("parts", "rule", "node"),
    [
        ({"a": "abc"}, "missing part", None),
        ({"a": "a", "f": "f", "b": "b"}, "unknown root", None),
        ({"a": "bcd", "f": "f"}, "missing root", "a"),
        ({"a": "abz", "f": "f"}, "unknown node", "z"),
        ({"a": "af", "f": "f"}, "second root", "f"),
        ({"a": "abcb", "f": "f"}, "repeated node", "b"),
        ({"a": "abcd", "f": "fde"}, "shared node", "d"),
        ({"a": "abcde", "f": "f"}, "limit", None),
        ({"a": "ab", "f": "f"}, "two nodes", None),
        ({"a": "abe", "f": "f"}, "disconnected", "e"),
        ({"a": "abce", "f": "f"}, "cut vertex", "c"),
    ],
)
def test_a_broken_rule_is_named_with_its_node(parts, rule, node):
    violation = check(LADDER, parts)[0]
    assert (violation.rule, violation.node) == (rule, node)


def test_two_triangles_that_share_only_the_root_are_invalid():
    (violation,) = check(instance_of("ra ab br rc cd dr", "r", 5), {"r": "rabcd"})
    assert (violation.rule, violation.node) == ("cut vertex", "r")


def test_decimal_weights_are_summed_as_written():
    triangle = Instance("abc", ["ab", "bc", "ca"], ["a"], 0.3, weights=[0.1, 0.2, 0])
    assert check(triangle, {"a": "abc"}) == []
    assert check(triangle.replace(weights=[0.1, 0.2, 1e-40]), {"a": "abc"})[0].rule == "limit"


@pytest.mark.parametrize("seed", range(12))
def test_exactly_the_valid_parts_pass(seed):
    instance = random_instance(seed, weighted=seed % 2)
    root, *others = instance.roots
    free = [node for node in instance.nodes if node not in instance.roots]
    subsets = [
        frozenset([root, *chosen])
        for size in range(len(free) + 1)
        for chosen in itertools.combinations(free, size)
    ]
    passed = {
        part for part in subsets if not check(instance, {root: part} | {other: [other] for other in others})
    }
    assert passed == set(valid_parts(instance, root))
