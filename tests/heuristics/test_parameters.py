"""Each parameter of the search and of pricing is an option."""

import functools
import math
from dataclasses import fields

import pytest

from biconpart import InputError, bench, moved_roots, read_instance, solve
from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.heuristics.kinds import DEFAULTS, kind_of, parameters_for
from biconpart.instances.generators import planted_discs, planted_planar
from biconpart.instances.units import Units

FIELDS = {
    f"{name}_{field.name}": field
    for name, group in vars(DEFAULTS["open"]).items()
    for field in fields(group)
    if field.type is not bool
}
OF_AUTO_OR_THREADS = {"schedule_least_epochs", "schedule_proof", "schedule_team_epochs"}


@functools.cache
def instance():
    return read_instance("library:moved-25x10-a2-s1001")


def course(moves=100_000, **options):
    usual = {"schedule_first_length": 0.2, "schedule_annealing": 0.5, "annealing_restart_after": 5}
    usual["annealing_decay_defects"] = 2
    result = solve(instance(), method="anneal", max_iterations=moves, threads=1, **usual | options)
    return result.parts, result.iterations_to_best


usual_course = functools.cache(course)


@pytest.mark.parametrize("option", sorted(FIELDS.keys() - OF_AUTO_OR_THREADS))
def test_each_parameter_changes_the_search_and_both_ends_of_its_range_give_a_valid_plan(option):
    courses = [course(**{option: end}) for end in FIELDS[option].metadata["range"]]
    assert courses != 2 * [usual_course()]


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("negotiation_effort", 0, "a number from 0.1 to 1000"),
        ("negotiation_effort", math.nan, "a number from"),
        ("negotiation_effort", "3", "a number from"),
        ("negotiation_memory", 2.5, "a whole number from 2"),
        ("negotiation_memory", True, "a whole number from 2"),
        ("negotiation_crossover", 0, "true or false"),
        ("pricing_pool_size", 1, "a whole number from 2"),
        ("pricing_most_bits", 30, "must add up to at most 62"),
        ("negotiation_efort", 3, "has no option"),
    ],
)
@pytest.mark.parametrize("method", ["auto", "exact", "price"])
def test_a_bad_value_is_refused_by_name(method, option, value, message):
    with pytest.raises(InputError, match=message):
        solve(instance(), method=method, **{option: value})


def test_options_reach_pricing():
    small = moved_roots(8, 10, seed=1001)
    listed, priced = (
        solve(small, method="price", cold=True, threads=1, **options)
        for options in ({}, {"pricing_most_listed": 0})
    )
    assert listed.objective == priced.objective == priced.upper_bound
    assert listed.statistics["columns"] != priced.statistics["columns"]


def test_options_reach_the_runs_of_a_study():
    methods = {"usual": "anneal", "other": ("anneal", {"schedule_negotiation": 0})}
    runs = bench([instance()], methods, max_iterations=20_000, progress=False).runs.set_index("method")
    assert "negotiation" in runs["statistics"]["usual"]
    assert "negotiation" not in runs["statistics"]["other"]


def test_each_kind_of_problem_has_its_defaults_and_an_option_changes_only_its_own():
    discs, sparse = planted_discs(6, 20, seed=1000)[0], planted_planar(6, 20, seed=1000)[0]
    kinds = {
        "dense cover": discs,
        "sparse cover": sparse,
        "open": sparse.replace(max_size=10, capacities=None),
        "conditions": sparse.replace(max_hops=3),
    }
    for kind, given in kinds.items():
        run = Run(Units(given).problem(), Limits())
        assert kind_of(run) == kind
        changed = parameters_for(run, {"negotiation_effort": 99})
        assert (changed.negotiation.effort, changed.schedule) == (99, DEFAULTS[kind].schedule)
