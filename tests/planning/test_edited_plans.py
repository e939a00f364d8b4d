"""A plan comes back from a spreadsheet, pandas or a GIS, and may then be a little wrong."""

import random
from pathlib import Path

import pandas as pd
import pytest

from biconpart import (
    InputError,
    InputWarning,
    Instance,
    check,
    read_solution,
    repair,
    solve,
    write_instance,
    write_solution,
)
from multigraphs import random_multigraph

POINTS = [(8.01, 50.01), (8.02, 50.01), (8.02, 50.02), (8.03, 50.03), (8.01, 50.03)]
NAMES = ["007", "2", "3", "4", "5"]
EDGES = [(NAMES[one], NAMES[other]) for one, other in [(0, 1), (1, 2), (2, 3), (3, 4)]]
NET = Instance(NAMES, EDGES, ["007"], 4, positions=POINTS, new_links=[("3", "007", 0.5)])


@pytest.mark.parametrize("ending", ["csv", "xlsx", "geojson"])
def test_a_plan_that_was_saved_again_is_the_same_plan(folder, ending):
    plan = solve(NET)
    write_solution(NET, plan, "plan.csv")
    write_solution(NET, plan, "plan.geojson")
    table = pd.read_csv("plan.csv")  # which makes 7 and 7.0 of "007"
    table.to_csv("plan.csv")
    table.to_excel("plan.xlsx")
    again = read_solution(f"plan.{ending}", NET)
    assert (again.parts, again.built) == (plan.parts, [("3", "007")])


def test_check_writes_the_files_of_a_valid_plan_and_none_of_an_invalid_one(cli):
    write_instance(NET.with_links([("3", "007")]), "net.json")
    outputs = "--actions todo.csv --output out.geojson --output out.json --plot out.html"
    Path("plan.csv").write_text("node,part\n007,007\n2,007\n")
    assert (cli(f"check net.json plan.csv {outputs}").status, list(Path().glob("out.*"))) == (1, [])
    Path("plan.csv").write_text("node,part\n007,007\n2,007\n3,007\n")
    assert (cli(f"check net.json plan.csv {outputs}").status, len(list(Path().glob("out.*")))) == (0, 3)
    assert Path("todo.csv").read_text(encoding="utf-8-sig").splitlines()[1].startswith("open,3,4")


def test_initial_repairs_a_plan_and_says_what_it_dropped(cli):
    write_instance(NET.with_links([("3", "007")]), "net.json")
    Path("plan.csv").write_text("node,part\n007,007\n2,007\n3,007\n4,007\ngone,007\n")
    done = cli("solve net.json --initial plan.csv")
    assert (done.status, "dropped 2 node(s): '4', 'gone'" in done.err) == (0, True)


def test_an_overweight_part_drops_the_member_that_costs_least():
    edges = ["ra", "ab", "br", "ac", "cb", "ad", "db"]
    instance = Instance("rabcd", edges, ["r"], 6, weights=[0, 1, 1, 4, 1])
    with pytest.warns(InputWarning, match="dropped 1 node.*'d'"):
        assert repair(instance, {"r": "rabcd"}).parts == {"r": tuple("rabc")}


def test_a_plan_for_another_network_is_refused():
    with pytest.raises(InputError, match="another network"):
        repair(NET, {"007": ["007", "x", "y"]})


@pytest.mark.filterwarnings("ignore::biconpart.InputWarning")
@pytest.mark.parametrize("rules", [{}, {"survive": "link"}, {"spurs": True}, {"parts": 2}], ids=str)
def test_any_edit_is_repaired_to_a_valid_plan_within_it(rules, graph_count):
    for seed in range(graph_count):
        rng, instance = random.Random(seed), random_multigraph(seed, weighted=seed % 2)
        roots = instance.roots
        try:
            instance = instance.replace(max_size=max(instance.limits), **rules)
            solve(instance, method="anneal", max_iterations=1, threads=1)
        except InputError:  # no candidate fits
            continue
        edited = {root: [root, *rng.sample(instance.nodes, len(instance.nodes) * 2 // 3)] for root in roots}
        try:
            repaired = repair(instance, edited)
        except InputError:
            continue
        assert check(instance, repaired) == [], seed
        if not rules:
            assert all(set(nodes) <= set(edited[root]) for root, nodes in repaired.parts.items()), seed
