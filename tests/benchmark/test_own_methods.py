"""A user's claims and failures in a study."""

import json
import runpy
import shlex
import sys
from pathlib import Path

import networkx as nx
import pytest

import biconpart
from biconpart import Instance, bench, read_study, solve, write_instance
from biconpart.benchmark import best_known

pytestmark = [pytest.mark.usefixtures("blank_charts"), pytest.mark.filterwarnings("ignore:.* failed in ")]

# The best part has 3 nodes, and preprocessing allows 4.
HOUSE = Instance(range(5), [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 1)], [0], 4, name="house")
HARD = "library:ta2-4x14-s2"  # its optimum is 41
PROGRAM = """
import json, sys
parts = [{"root": 0, "nodes": json.loads(sys.argv[2])}]
document = {"format": "biconpart-solution", "version": 1, "parts": parts, "upper_bound": 3, "nodes": 12}
open(sys.argv[1], "w").write(json.dumps(document))
"""


def claiming(bound):
    def method(instance, report):
        report({root: [root] for root in instance.roots}, bound, nodes=5)

    method.kind = "exact"
    return method


def write_suite(nodes, kind):
    write_instance(HOUSE, "house.json")
    Path("program.py").write_text(PROGRAM)
    command = json.dumps([sys.executable, "program.py", "{solution}", str(nodes)])
    method = f'{{ label = "mine", command = {command}, kind = "{kind}" }}'
    Path("suite.toml").write_text(f'instances = [{{ files = "house.json" }}]\nmethods = [{method}]\n')


def test_a_false_claim_is_a_contradiction_and_no_reference_or_record(cli, monkeypatch):
    with pytest.warns(RuntimeWarning, match="41, but mine claims at most 4"):
        study = bench(HARD, {"mine": claiming(4)}, output="out", progress=False)
    (run,) = study.runs.to_dict("records")
    assert (run["status"], run["upper_bound"], run["statistics"]) == ("claimed", 4, '{"nodes": 5}')
    assert run["error"] == pytest.approx(100 * 37 / 41)
    assert study.tables["exact"][["proved", "refuted"]].to_numpy().tolist() == [[0, 1]]
    done = cli("report out")
    assert (done.status, "New record" in done.out) == (1, False)
    Path("records.json").write_text("{}")
    monkeypatch.setattr(best_known, "RECORDS", Path("records.json"))
    best_known.add_records(HARD, "out")
    assert [record["bound"] > 4 for record in json.loads(Path("records.json").read_text()).values()] == [True]


def test_a_claim_that_nothing_refutes_makes_no_optimum_for_others():
    instance = biconpart.moved_roots(4, 7, seed=77)
    methods = {"mine": claiming(4), "bare": lambda instance: {root: [root] for root in instance.roots}}
    study = bench(instance, methods, progress=False)
    assert set(study.runs["reference"]) == {"best known"}
    assert study.tables["verify"]["status"].tolist() == ["unproved"]
    assert "mine claimed proofs for 1 of 1" in study.verdict


@pytest.mark.parametrize(("kind", "is_claim"), [("exact", True), ("heuristic", False)])
def test_a_programs_bound_counts_only_if_it_is_exact(cli, kind, is_claim):
    write_suite([0, 1, 2], kind)
    assert cli("verify suite.toml --output out").status == 0
    study = read_study("out")
    run = study.runs.set_index("method").loc["mine"]
    assert (run["kind"], json.loads(run["statistics"])) == (kind, {"nodes": 12})
    assert ("mine" in set(study.tables["exact"]["method"])) == is_claim
    assert study.tables["verify"]["proved_by"].tolist() == ["cpsat exact"]
    if is_claim:
        assert run["upper_bound"] == 3


def test_verify_has_the_cut_model_confirm_what_it_can_and_counts_those(cli):
    write_instance(HOUSE, "given.json")
    write_instance(HOUSE.replace(parts=1), "chosen.json")  # the cut model needs given roots
    done = cli("verify given.json chosen.json --methods anneal --output out")
    study = read_study("out")
    proved_by = study.tables["verify"].set_index("instance")["proved_by"].to_dict()
    assert proved_by == {"given": "cpsat exact", "chosen": "exact"}
    assert "Optima that a second method confirmed: 1 of 2." in " ".join(done.out.split())
    assert '"cold": true' in study.runs.set_index("method")["parameters"]["cpsat"]


def test_a_crash_keeps_its_traceback_and_the_command_repeats_it(cli):
    Path("crashing.py").write_text("def solve(instance, seed, depth=0):\n    raise KeyError((seed, depth))\n")
    write_instance(HOUSE, "house.json")
    done = cli("bench house.json --methods crashing:solve --seed 7 --option depth=2 --output first")
    assert cli("merge first --output out").status == 0
    (failure,) = read_study("out").failures.to_dict("records")
    assert 'crashing.py", line 2, in solve' in failure["traceback"]
    assert failure["repeat"].replace("out", "first") in done.err
    with pytest.raises(KeyError, match="7, 2"):
        cli("", *shlex.split(failure["repeat"])[1:])


def test_a_programs_invalid_answer_is_kept_and_the_command_repeats_that_run_alone(cli):
    write_suite([0, 1, 2, 3], "heuristic")
    cli("bench suite.toml --seeds 2 --output out")
    failure = read_study("out").failures.iloc[1]
    assert failure["answer"].parts == {0: (0, 1, 2, 3)}
    checked = cli("check house.json --plot faults.png", next(Path("out/failures").glob("*/answer.json")))
    assert (checked.status, "cut vertex 2" in checked.out, Path("faults.png").exists()) == (1, True, True)
    cli("", *shlex.split(failure["repeat"])[1:])
    assert read_study("out-again").failures[["seed", "failure"]].to_numpy().tolist() == [
        [2, failure["failure"]]
    ]


def test_a_failure_is_repeated_from_the_results_folder_unless_the_function_lay_in_no_module(cli, monkeypatch):
    Path("elsewhere").mkdir()
    Path("elsewhere/dividing.py").write_text("def solve(instance):\n    return 1 / 0\n")
    monkeypatch.syspath_prepend("elsewhere")
    with pytest.warns(RuntimeWarning, match="ZeroDivisionError"):
        study = bench(HOUSE, {"a, b": "dividing:solve", "c": lambda instance: 1 / 0}, output="out")
    assert study.failures["repeat"][1] is None
    assert "ZeroDivisionError" in cli("", *shlex.split(study.failures["repeat"][0])[1:]).err


def test_a_study_says_that_reports_were_turned_down():
    def method(instance, report):
        report({0: [0, 1]})
        return {0: [0]}

    with pytest.warns(RuntimeWarning, match="turned down 1 report.*on house, .*two nodes"):
        assert bench(HOUSE, method, progress=False).runs["rejected"].tolist() == [1]


def test_the_example_model_proves_the_optima_of_small_graphs():
    model = runpy.run_path(Path(__file__).parents[2] / "examples/my_model.py")["solve"]
    for seed in range(12):
        graph = nx.gnm_random_graph(9, 15, seed)
        instance = Instance(graph, graph.edges, [0, 1], 7, weights=[1 + node % 3 / 2 for node in graph])
        result = solve(instance, method=model)
        assert result.claimed_bound == result.objective == solve(instance, method="exact").objective
