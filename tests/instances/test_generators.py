import itertools

import numpy as np
import pytest

from biconpart import InputError, check, moved_roots, planted_discs, subset_sum, uniform_discs, weighted_discs
from biconpart.instances.generators import random_subset_sum
from support import brute_force


@pytest.mark.parametrize(
    ("parts", "size", "alpha"), [(1, 3, 2), (1, 40, 1.5), (2, 4, 2), (5, 5, 1.5), (10, 25, 2), (3, 100, 2)]
)
@pytest.mark.parametrize("family", [planted_discs, weighted_discs])
def test_the_planted_solution_is_valid_and_covers_everything(family, parts, size, alpha):
    instance, planted = family(parts, size, alpha, seed=3)
    assert check(instance, planted) == []
    assert len(planted.covered) == len(instance.nodes) == parts * size
    assert instance.optimum == instance.total_weight(instance.nodes)


def test_edges_join_exactly_the_points_whose_discs_touch():
    instance, _ = planted_discs(6, 10, 1.5, seed=1)
    points = instance.positions
    near = [
        (u, v)
        for u, v in itertools.combinations(range(60), 2)
        if np.hypot(*points[u] - points[v]) <= 2 / 90**0.5
    ]
    assert instance.edges == near
    assert 0 <= points.min() <= points.max() <= 1


@pytest.mark.parametrize("family", [lambda *a: planted_discs(*a)[0], moved_roots, uniform_discs])
def test_a_seed_names_one_graph(family):
    one, again, other = (family(5, 10, 2, seed) for seed in (1, 1, 2))
    assert (one.edges, one.roots) == (again.edges, again.roots)
    assert one.edges != other.edges


def test_numbering_does_not_give_the_pieces_away():
    _, planted = planted_discs(5, 10, seed=1)
    assert all(max(nodes) - min(nodes) > 10 for nodes in planted.parts.values())


@pytest.mark.parametrize(
    "arguments",
    [(0, 5), (5, 2), (5, 5, 0), (5, 5, float("nan")), (5, 5, 2, -1), (5, 100, 50), (10**6, 100), (5.5, 5)],
)
def test_parameters_that_cannot_work_are_refused(arguments):
    with pytest.raises(InputError):
        planted_discs(*arguments)


@pytest.mark.parametrize(
    ("demands", "supply"), [([2, 3, 4], 6), ([2, 2, 4], 5), ([3, 4], 2), ([1, 1], 9), ([1], 0)]
)
def test_the_subset_sum_optimum_is_the_true_one(demands, supply):
    instance, planted = subset_sum(demands, supply)
    assert check(instance, planted) == []
    assert instance.optimum == len(planted.covered) == brute_force(instance)


def test_odd_seeds_leave_the_supply_unfilled():
    instance, _ = random_subset_sum(20, seed=1)
    assert instance.optimum == instance.max_size - 1
