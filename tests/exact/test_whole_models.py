"""The exported models on SCIP and HiGHS, and proofs with chosen roots, against brute force."""

import csv
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pyscipopt
import pytest

from biconpart import Instance, Solution, check, planted_discs, solve, write_instance
from biconpart.core.worker import Worker
from biconpart.exact.whole import chosen_roots
from biconpart.solving.exporting import export
from multigraphs import all_parts, optimum, random_multigraph, valued_multigraph
from support import awkward_instance, exactly

pytestmark = pytest.mark.filterwarnings("ignore::biconpart.InputWarning")

LINK, SPURS = {"survive": "link"}, {"spurs": True}
RULES = [{}, LINK, SPURS, LINK | SPURS, {"parts": 2}, LINK | {"parts": 3}, SPURS | {"parts": 2}]
# In a process of its own, since highspy can clash with OR-Tools.
HIGHS = """
import highspy, json, sys
optima = []
for path in sys.argv[1:]:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0)
    solver.readModel(path)
    solver.run()
    optima.append(solver.getObjectiveValue())
print(json.dumps(optima))
"""


def small_instance(seed, rules):
    plain = random_multigraph(seed, seed % 2, **rules)
    return valued_multigraph(seed, **rules) if seed % 3 == 0 else plain


def on_scip(path):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    return model.getObjVal(), {variable.name for variable in model.getVars() if model.getVal(variable) > 0.5}


def solution_from(names, chosen, instance):
    parts, built = {}, []
    with open(names, encoding="utf-8-sig") as file:
        for row in (row for row in csv.DictReader(file) if row["variable"] in chosen):
            if row["built_to"]:
                built.append((int(row["node"]), int(row["built_to"])))
            else:
                parts.setdefault(int(row["part"]), []).append(int(row["node"]))
    if not instance.roots:
        parts = {min(set(nodes) & set(instance.candidates or nodes)): nodes for nodes in parts.values()}
    return Solution(parts, built=built)


@pytest.mark.parametrize("model", ["compact", "packing"])
def test_exported_models_match_brute_force_on_scip_and_highs(folder, monkeypatch, model, graph_count):
    worker, optima = Worker(), {}
    monkeypatch.setattr(
        "biconpart.solving.exporting.Worker", lambda quiet: worker
    )  # starting one takes longest
    monkeypatch.setattr(worker, "close", lambda: None)
    for seed in range(graph_count // 2):
        instance = small_instance(seed, RULES[seed % len(RULES)])
        if instance.roots or all_parts(instance):
            path = Path(f"{seed}.{'lp' if seed % 4 < 2 else 'mps'}")
            export(instance, model, path)
            best = float(optimum(instance))
            optima[path] = best if path.suffix == ".lp" else -best
            value, chosen = on_scip(path)
            assert value == pytest.approx(optima[path], abs=1e-4), seed
            solution = solution_from(f"{seed}.names.csv", chosen, instance)
            assert not (solution.parts and check(instance, solution)), seed
            assert float(instance.exact_objective(solution.covered, solution.built)) == best, seed
    Worker.close(worker)
    printed = subprocess.run([sys.executable, "-c", HIGHS, *optima], capture_output=True, check=True).stdout
    assert json.loads(printed) == pytest.approx(list(optima.values()), abs=1e-4)


@pytest.mark.parametrize("most_parts", [0, chosen_roots.MOST_PARTS], ids=["compact", "packing"])
def test_exact_with_chosen_roots_matches_brute_force(monkeypatch, most_parts, graph_count):
    monkeypatch.setattr(chosen_roots, "MOST_PARTS", most_parts)
    for seed in range(graph_count // 3):
        instance = small_instance(seed, RULES[4 + seed // 3 % 3])
        if seed % 4 == 3:
            heavy = awkward_instance(seed // 4 * 12 + 6)  # seven digits
            instance = heavy.replace(parts=2, max_size=max(heavy.limits))
        if all_parts(instance):
            proved = solve(instance, method="exact", cold=True, threads=1)
            assert (exactly(proved.objective), proved.status) == (optimum(instance), "optimal"), seed


def test_no_users_name_reaches_the_model(cli):
    names = ["=cmd()", "End", "a b\\: <= 1"]
    write_instance(Instance(names, [names[:2], names[1:], names[::2]], names[:1], 3, name="End"), "net.json")
    assert "model.names.csv" in cli("export net.json --model packing --output model.lp").out
    assert on_scip("model.lp")[0] == 3
    assert "cmd" not in Path("model.lp").read_text()
    assert ",'=cmd()," in Path("model.names.csv").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--model packing --output model.lp", "try --model compact"),
        ("--parts 900 --output model.lp", "over the cap"),
        ("--model flow --output model.lp", "choose from compact, packing"),
        ("--output model.txt", ".lp or .mps"),
    ],
)
def test_what_cannot_be_exported_is_refused_and_nothing_is_written(cli, flags, message):
    write_instance(planted_discs(5, 100, seed=1000)[0], "net.json")
    run = cli(f"export net.json {flags}")
    assert (run.status, message in run.err, list(Path().glob("model*"))) == (2, True, [])


@pytest.mark.skipif(not (shutil.which("cbc") and shutil.which("glpsol")), reason="needs cbc and glpsol")
@pytest.mark.parametrize("model", ["compact", "packing"])
@pytest.mark.parametrize(("ending", "sign"), [("lp", 1), ("mps", -1)])
def test_cbc_and_glpk_find_the_best_plan_with_no_flag_for_the_sense(cli, model, ending, sign):
    for seed in range(3, 6):
        instance = small_instance(seed, RULES[seed])
        write_instance(instance, "net.json")
        assert cli(f"export net.json --model {model} --output model.{ending}").status == 0
        by_cbc = subprocess.check_output(["cbc", f"model.{ending}", "solve"], text=True)
        reader = ["--lp"] if ending == "lp" else []  # GLPK takes any other file for MPS
        subprocess.run(["glpsol", *reader, f"model.{ending}", "--output", "glpk.txt"], check=True)
        by_glpk = Path("glpk.txt").read_text(encoding="ascii")
        found = re.search(r"Objective value: +(\S+)", by_cbc), re.search(r"Objective: +\S+ = (\S+)", by_glpk)
        assert [sign * float(own[1]) for own in found] == pytest.approx([float(optimum(instance))] * 2)
