"""Files as each version wrote them. Every later release must open them whole."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from biconpart import check, planted_discs, read_instance, read_solution, read_study, solve
from biconpart.instances.variants import Kind, terms_of

DATA = Path(__file__).parent / "data" / "version-1"
VERSION_2 = DATA.with_name("version-2")


def test_an_instance_opens_whole():
    instance = read_instance(DATA / "instance.json")
    assert (len(instance.nodes), len(instance.edges), instance.limits) == (22, 34, (16, 14.5, 18))
    assert (instance.weight("Alder"), instance.positions[instance.index["Alder"]].tolist()) == (2.5, [4, 15])


@pytest.mark.parametrize("name", ["solution.json", "solution.csv", "solution.graphml"])
def test_a_solution_opens_whole(name):
    instance = read_instance(DATA / "instance.json")
    solution = read_solution(DATA / name, instance)
    assert check(instance, solution) == []
    assert instance.total_weight(solution.covered) == 45


@pytest.mark.parametrize("suffix", ["json", "csv", "graphml"])
@pytest.mark.parametrize(
    ("rule", "root", "beyond_the_ring", "weight"),
    [
        ("link", "a", {"twin"}, 10.5),
        ("spurs", "a", {"twin", "stalk", "leaf"}, 21.5),
        ("chosen", "b", set(), 6.5),
    ],
)
def test_files_with_rules_open_whole(rule, root, beyond_the_ring, weight, suffix):
    instance = read_instance(VERSION_2 / f"{rule}.json")
    solution = read_solution(VERSION_2 / f"{rule}-solution.{suffix}", instance)
    assert check(instance, solution) == []
    assert {root: set(nodes) for root, nodes in solution.parts.items()} == {root: {*"abcd", *beyond_the_ring}}
    assert instance.total_weight(solution.covered) == solve(instance, threads=1).objective == weight


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_files_with_values_and_new_links_open_whole(suffix):
    instance = read_instance(DATA.with_name("version-3") / "instance.json")
    solution = read_solution(DATA.with_name("version-3") / f"solution.{suffix}", instance)
    assert check(instance, solution) == []
    assert (instance.values, instance.new_links) == ((1, 2, 3, 9, 5), (("d", "a", 2), ("e", "a", 1)))
    assert (solution.parts, solution.built) == ({"a": tuple("abcd")}, [("d", "a")])


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_files_with_conditions_open_whole(suffix):
    instance = read_instance(DATA.with_name("version-4") / "instance.json")
    solution = read_solution(DATA.with_name("version-4") / f"solution.{suffix}", instance)
    assert check(instance, solution) == []
    assert terms_of(instance, Kind.CONDITION) == {
        "ratings": "outage",
        "max_loading": 90,
        "max_hops": 2,
        "pins": {"a": "r"},
    }
    assert instance.to_networkx().number_of_edges("a", "b") == 2
    assert instance.total_weight(solution.covered) == solve(instance, threads=1).objective == 60


def test_files_with_quotas_and_a_condition_of_the_users_open_whole():
    def no_c(root, nodes):
        return nodes.count("c")

    instance = read_instance(DATA.with_name("version-5") / "instance.json", conditions=[no_c])
    solution = read_solution(DATA.with_name("version-5") / "solution.json", instance)
    assert (instance.quotas, instance.amounts) == ({"customers": 7.5}, {"customers": (1, 5.5, 1, 2)})
    assert (solution.parts, check(instance, solution)) == ({"r": ("r", "a", "b")}, [])


def test_a_results_folder_opens_whole(cli):
    shutil.copytree(DATA / "results", "old")
    assert cli("report old").status == 0
    assert sorted(pd.read_csv("old/summary.csv")["method"]) == ["auto", "exact", "grow-n"]
    assert "data:image/png" in Path("old/report.html").read_text(encoding="utf-8")


def test_a_seed_still_names_the_same_graph():
    stored = read_instance(next((DATA / "results" / "instances").iterdir()))
    instance, _ = planted_discs(3, 6, seed=1)
    assert (instance.edges, instance.roots) == (stored.edges, stored.roots)


def test_after_an_upgrade_the_old_runs_in_the_default_folder_are_set_aside(cli, blank_charts):
    Path("small.toml").write_text(
        'methods = ["grow"]\n[[instances]]\nfamily = "disc"\nparts = 2\nmax_size = 5\n'
    )
    for folder in ("results/small", "chosen"):
        shutil.copytree(DATA / "results", folder)
    outcome = cli("bench small.toml")
    assert (outcome.status, "set aside in before-" in outcome.err) == (0, True)
    (old,) = Path("results/small").glob("before-*")
    assert (old / "runs.csv").read_bytes() == (DATA / "results" / "runs.csv").read_bytes()
    assert cli("report", old).status == 0
    assert cli("bench small.toml --output chosen").status == 2


def test_old_folders_merge_and_compare_with_new_ones(cli, blank_charts):
    for name in ("results", "library-results"):
        shutil.copytree(DATA / name, name)
    cli("bench library:case57-3x16-s1 --methods grow-n --output same-label")
    cli("bench library:case57-3x16-s1 --methods grow --output other-label")
    assert cli("compare library-results same-label").status == 0
    assert cli("merge library-results same-label --output refused").status == 2
    assert cli("merge results results --output twice").status == 0
    assert len(pd.read_csv("twice/runs.csv")) == 3
    assert cli("merge library-results other-label --output joined").status == 0
    with pytest.warns(RuntimeWarning) as warned:
        runs = read_study("joined").runs
    assert "mine:slow was late" in str(warned[-1].message)
    assert (len(runs), set(runs["family"])) == (5, {"matpower"})
    assert runs[runs["method"] == "mine:slow"]["iterations"].isna().all()
