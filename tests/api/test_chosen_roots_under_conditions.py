"""--parts with ratings and hop limits: a part must pass from the root that names it."""

import networkx as nx
import pytest

from biconpart import InputError, check, explain, repair, solve
from conditioned import grid_of, grid_without_roots, optimum_without_roots
from support import exactly

pytestmark = [pytest.mark.filterwarnings("ignore::biconpart.InputWarning"), pytest.mark.timeout(900)]


@pytest.fixture
def grids(graph_count):
    """Those in which some part passes, and that are small enough to try every part from every root."""
    made = (
        (seed, grid_without_roots(seed)) for seed in range(graph_count * (3 if graph_count >= 200 else 1))
    )
    return [
        (seed, grid)
        for seed, grid in made
        if len(grid.nodes) <= 10 and optimum_without_roots(grid) is not None
    ]


def test_exact_proves_the_optimum_of_brute_force(grids):
    binding = 0
    for seed, instance in grids:
        result = solve(instance, method="exact", cold=True, threads=1)
        assert (exactly(result.objective), result.status) == (optimum_without_roots(instance), "optimal"), (
            seed
        )
        plain = solve(instance, method="exact", ratings="none", cold=True, threads=1)
        binding += plain.objective > result.objective
        assert explain(instance, result).keys() == set(instance.nodes) - set(result.covered), seed
        assert not check(instance, repair(instance, plain)), seed
    assert binding > len(grids) / 10


def test_the_search_finds_the_optimum_of_brute_force(grids):
    missed = 0
    for seed, instance in grids:
        result = solve(instance, method="anneal", max_iterations=5000, threads=1)
        assert exactly(result.objective) <= optimum_without_roots(instance) <= exactly(result.upper_bound), (
            seed
        )
        missed += exactly(result.objective) < optimum_without_roots(instance)
    assert missed <= len(grids) / 25


def test_double_circuits_do_not_swell_the_list_of_parts():
    instance = grid_without_roots(212)
    assert len(instance.doubles) == 13
    assert solve(instance, method="exact", cold=True, threads=1).status == "optimal"


def test_a_gateway_is_placed_in_the_middle():
    lattice = nx.grid_2d_graph(3, 3)
    result = solve(lattice, parts=1, max_size=9, max_hops=2, method="exact")
    assert (list(result.parts), result.objective) == ([(1, 1)], 9)


def test_a_plant_is_placed_on_the_spur_whose_link_could_not_carry_its_load():
    grid = grid_of("ab:1:99 bc:1:99 ca:1:99 cd:1:10", {"a": 4, "d": 50}, "a", spurs=True, ratings="intact")
    chosen = grid.replace(parts=1)
    assert solve(chosen).parts.keys() == {"d"}
    assert [violation.rule for violation in check(chosen, {"c": "abcd"})] == ["overload"]


def test_pins_still_need_given_roots():
    with pytest.raises(InputError, match="--pins does not go with --parts"):
        solve(nx.cycle_graph(3), parts=1, max_size=3, pins={0: 1})
