"""Quotas, and functions of the user's, on small random graphs. `tox -e long` takes 2,000 for each."""

import pytest

from biconpart import check, domains, explain, repair, solve
from limited import judged_parts, optimum, with_a_function, with_quotas, with_the_rest_alone
from support import exactly

pytestmark = [pytest.mark.filterwarnings("ignore::biconpart.InputWarning"), pytest.mark.timeout(900)]


@pytest.fixture(params=[with_quotas, with_a_function])
def cases(request, graph_count):
    """The default of --graphs gives 50, and the 200 of `tox -e long` gives 2,000."""
    made = ((seed, *request.param(seed)) for seed in range(graph_count * (10 if graph_count >= 200 else 1)))
    return [
        (seed, instance, passes) for seed, instance, passes in made if optimum(instance, passes) is not None
    ]


def some_parts(instance, passes):
    """Of those that need no new link, with their verdicts."""
    judged = sorted(judged_parts(instance, passes).items(), key=lambda pair: sorted(pair[0]))
    return [(part, verdict) for part, (_, cost, verdict) in judged[:: 1 + len(judged) // 8]]


def without_new_links(cases):
    return [(seed, instance, passes) for seed, instance, passes in cases if not instance.new_links]


def test_exact_proves_the_optimum_without_a_search(cases):
    binding = 0
    for seed, instance, passes in cases:
        result = solve(instance, method="exact", cold=True, threads=1)
        assert (exactly(result.objective), result.status) == (optimum(instance, passes), "optimal"), seed
        binding += not all(verdict for *_, verdict in judged_parts(instance, passes).values())
    assert binding > len(cases) / 5


def test_the_search_finds_the_optimum_and_the_bound_holds(cases):
    missed = 0
    for seed, instance, passes in cases:
        result = solve(instance, method="anneal", max_iterations=3000, threads=1)
        assert exactly(result.objective) <= optimum(instance, passes) <= exactly(result.upper_bound), seed
        missed += exactly(result.objective) < optimum(instance, passes)
    assert missed <= len(cases) / 25


def test_the_checker_accepts_just_the_parts_that_pass_and_the_others_are_repaired(cases):
    for seed, instance, passes in without_new_links(cases):
        for part, verdict in some_parts(instance, passes):
            plan = with_the_rest_alone(instance, passes, part)
            assert (not check(instance, plan)) == verdict, (seed, part)
            repaired = repair(instance, plan)
            assert not check(instance, repaired), seed
            assert set(repaired.covered) <= set().union(*plan.values()), seed


def test_no_node_of_a_passing_part_is_ruled_out(cases):
    for seed, instance, passes in without_new_links(cases):
        passing = {
            part: root for part, (root, _, verdict) in judged_parts(instance, passes).items() if verdict
        }
        plan = with_the_rest_alone(instance, passes, min(passing, key=len))
        # A node that the solver could choose as a root alone still has the reason that keeps it off a ring.
        for node, reason in explain(instance, plan).items() if instance.roots else ():
            assert "crowded out" in reason or not any(node in part for part in passing), (seed, node)
        for part, root in passing.items() if instance.roots else ():
            assert part <= set(domains(instance)[root]), seed
