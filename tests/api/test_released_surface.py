"""Every name, argument, flag and option that version 0.1.0 documented. CHANGELOG.md has what has gone."""

import json
import math
import subprocess
import sys
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

import biconpart
from biconpart.reports import plot

NAMES = (
    "InputError InputWarning Instance InvalidSolutionError Progress Result Solution Violation check explain "
    "moved_roots planted_discs read_instance read_solution solve subset_sum uniform_discs weighted_discs "
    "write_instance write_solution"
)
GROWTH = {"p0": 0.7, "expansion": 8, "regrow_size": 4, "iterations": 50, "patience": 20}
FEATURES = ("restarts", "prices", "covering", "regrowth")
SQUARE = "a,b\nb,c\nc,d\nd,a\n"
CASE = """mpc.bus = [1 3 0; 2 1 1; 3 1 2];
mpc.gen = [1 0 0 0 0 1 100 1 50];
mpc.branch = [1 2 0 0 0 0 0 0 0 0 1; 2 3 0 0 0 0 0 0 0 0 1; 3 1 0 0 0 0 0 0 0 0 1];
"""
SUITE = """
seeds = [1]
time_limit = "scaled"
max_iterations = 100
threads = 1
[[methods]]
name = "grow-n"
label = "mine"
options = { p0 = 0.7 }
time_limit = 5
max_iterations = 50
threads = 1
groups = ["all"]
[[instances]]
family = "uniform"
group = "all"
parts = 2
max_size = 5
alpha = 1
nodes = 12
seeds = 1
"""


def test_every_name_is_there():
    assert set(NAMES.split()) <= set(biconpart.__all__) & set(dir(biconpart))
    assert isinstance(biconpart.__version__, str)
    assert issubclass(biconpart.InputError, ValueError)
    assert issubclass(biconpart.InputWarning, UserWarning)
    assert issubclass(biconpart.InvalidSolutionError, RuntimeError)


def test_solve_takes_each_argument_and_gives_each_field():
    seen = []
    result = biconpart.solve(
        graph=nx.cycle_graph(4),
        roots=[0],
        max_size=None,
        weights=dict.fromkeys(range(4), 2),
        capacities={0: 8},
        method="auto",
        time_limit=math.inf,
        max_iterations=1000,
        seed=3,
        threads=1,
        initial=biconpart.Solution({0: (0,)}),
        callback=seen.append,
    )
    assert isinstance(result, biconpart.Result) and isinstance(result, biconpart.Solution)
    assert (result.parts, result.covered) == ({0: (0, 1, 2, 3)}, [0, 1, 2, 3])
    assert (result.objective, result.upper_bound, result.gap, result.status) == (8, 8, 0, "optimal")
    assert (result.method, result.seed, result.interrupted) == ("auto", 3, False)
    assert 0 <= result.seconds_to_best <= result.seconds
    assert 0 <= result.iterations_to_best <= result.iterations
    assert seen[-1] == biconpart.Progress(objective=8, upper_bound=8, seconds=seen[-1].seconds)


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("auto", {}),
        *[("anneal", {"without": feature}) for feature in FEATURES],
        *[(name, GROWTH) for name in ("grow", "grow-r", "grow-n")],
        *[(name, {"cold": True}) for name in ("exact", "cpsat")],
        ("mip", {"cold": True, "solver": "SCIP_PY"}),
        ("packing", {"cold": True, "max_parts": 1000}),
    ],
)
def test_each_method_takes_its_options(method, options):
    assert biconpart.solve(nx.wheel_graph(6), [1], 4, method=method, **options).objective == 4


def test_an_instance_has_each_attribute_and_method():
    points = [[0, 0], [0, 1], [1, 1]]
    given = {"weights": (1, 2, 3), "capacities": (6,), "name": "triangle", "optimum": 6, "max_size": None}
    instance = biconpart.Instance(
        nodes="abc", edges=["ab", "bc", "ca"], roots=["a"], positions=points, **given
    )
    assert {name: getattr(instance, name) for name in given} == given
    assert (instance.nodes, instance.roots, len(instance.edges)) == (("a", "b", "c"), ("a",), 3)
    assert (instance.limits, instance.weight("b"), instance.total_weight("bc")) == ((6,), 2, 5)
    assert instance.replace(max_size=4).limits == (4,)
    again = biconpart.Instance.from_networkx(
        graph=instance.to_networkx(), roots=["a"], max_size=None, weights="weight", capacities=[6]
    )
    assert (again.weights, again.positions.tolist()) == ((1, 2, 3), points)
    (violation,) = biconpart.check(instance=instance, solution={"a": "ab"})
    assert isinstance(violation, biconpart.Violation)
    assert (violation.rule, violation.root, violation.node) == ("two nodes", "a", None)
    assert violation.message == str(violation)
    assert biconpart.explain(instance=instance, solution={"a": "a"}) == dict.fromkeys("bc", "crowded out")


def test_each_generator_takes_its_arguments():
    recipe = {"parts": 2, "max_size": 5, "alpha": 1.5, "seed": 1}
    for instance, planted in (
        biconpart.planted_discs(**recipe),
        biconpart.weighted_discs(**recipe),
        biconpart.subset_sum(demands=[3, 4], supply=5),
    ):
        assert instance.total_weight(planted.covered) == instance.optimum
    assert len(biconpart.moved_roots(**recipe).nodes) == 10
    assert len(biconpart.uniform_discs(**recipe, nodes=12).nodes) == 12


@pytest.mark.parametrize("ending", ["json", "json.gz", "csv", "graphml"])
def test_files_are_written_and_read_by_keyword(folder, ending):
    instance, planted = biconpart.planted_discs(2, 5)
    biconpart.write_instance(instance=instance, path="net.json")
    biconpart.write_solution(instance=instance, solution=planted, path=f"plan.{ending}")
    assert biconpart.read_solution(path=f"plan.{ending}", instance=instance).parts == planted.parts
    assert biconpart.solve("net.json").objective == biconpart.read_instance(path="net.json").optimum


@pytest.mark.parametrize("ending", ["png", "svg", "pdf"])
def test_plot_draws_each_kind(folder, ending):
    instance, planted = biconpart.planted_discs(2, 5)
    plot(instance=instance, solution=planted, path=f"plan.{ending}")
    assert Path(f"plan.{ending}").stat().st_size > 1000


@pytest.fixture
def networks(folder):
    Path("links.dat").write_bytes("č;left;right\n1;a;b\n2;b;c\n3;c;d\n4;d;a\n".encode("cp1250"))
    Path("nodes.csv").write_text("node;kw;most\na;1,5;9\nb;1,000;\nc;1;\nd;1;\n")
    Path("bare.csv").write_text(SQUARE)
    Path("case.m").write_text(CASE)
    graph = nx.cycle_graph(4)
    nx.set_node_attributes(graph, dict(enumerate("abcd")), "town")
    nx.write_graphml(graph, "towns.graphml")
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("Cables")
    for line in ["from,to", *SQUARE.split()]:
        sheet.append(line.split(","))
    book.save("book.xlsx")


READINGS = [
    (
        "links.dat",
        {"format": "edges", "encoding": "cp1250", "delimiter": ";", "decimal": ",", "header": True}
        | {
            "columns": ["left", "right"],
            "nodes": "nodes.csv",
            "weights": "kw",
            "capacities": "most",
            "roots": ["a"],
        },
        4.5,
    ),
    ("bare.csv", {"header": False, "roots": ["a"], "max_size": 4, "weights": "none"}, 4),
    ("case.m", {"generators": 1, "weights": "load", "capacities": "generation"}, 3),
    ("towns.graphml", {"labels": "town", "roots": ["a"], "capacities": [4]}, 4),
    ("book.xlsx", {"sheet": "Cables", "roots": ["a"], "max_size": 4}, 4),
]


@pytest.mark.parametrize(("name", "keywords", "covered"), READINGS)
def test_each_reading_flag_is_a_keyword_and_works_in_solve_and_check(networks, cli, name, keywords, covered):
    assert biconpart.solve(biconpart.read_instance(name, **keywords)).objective == covered
    flags = []
    for key, value in keywords.items():
        if isinstance(value, bool):
            flags.append(f"--{key}" if value else f"--no-{key}")
        else:
            flags += [
                f"--{key.replace('_', '-')}",
                ",".join(map(str, value)) if isinstance(value, list) else value,
            ]
    assert cli(f"solve {name} --output plan.json", *flags).status == 0
    assert cli(f"check {name} plan.json", *flags).out.startswith(f"valid: covers {covered} of")


def test_solve_and_generate_take_each_flag(cli):
    assert cli("--version").out == f"biconpart {biconpart.__version__}\n"
    assert cli("generate --family subset-sum --demands 4 --output sum.json").status == 0
    for family in ("weighted", "moved", "uniform"):
        assert cli(f"generate --family {family} --parts 2 --max-size 5 --output net.json").status == 0
    recipe = "--family disc --parts 2 --max-size 5 --alpha 1.5 --seed 1"
    cli(f"generate {recipe} --output net.json --solution start.json")
    search = "--method grow-n --time-limit 5 --max-iterations 9 --seed 2 --threads 1 --option p0=0.7"
    files = "--initial start.json --output a.json --output a.csv --plot a.png"
    assert cli(f"solve net.json {search} {files}").status == 0
    stored = json.loads(Path("a.json").read_text())
    assert (stored["version"], stored["method"], stored["seed"], stored["objective"]) == (1, "grow-n", 2, 10)


def test_studies_take_each_flag_and_key_and_keep_their_columns(cli):
    Path("suite.toml").write_text(SUITE)
    shared = "--workers 1 --time-limit 5 --timeout 60 --fresh --retry-failed"
    assert cli(f"bench suite.toml --methods mine,grow --max-iterations 9 --output out {shared}").status == 0
    assert cli(f"verify suite.toml --methods mine --output out {shared}").status == 0
    assert cli("report out").status == 0
    for command in ("bench", "verify"):
        assert "--scheduler" in cli(f"{command} --help").out
    released = json.loads((Path(__file__).parent.parent / "data/version-1/columns.json").read_text())
    for name, columns in released.items():
        written = Path("out", name).read_text(encoding="utf-8").splitlines()[0].split(",")
        assert written[: len(columns)] == columns
    assert all(Path("out", name).exists() for name in ("tables.md", "tables.tex", "report.html"))


def test_the_documented_modules_run(folder):
    scale = [sys.executable, "-m", "biconpart.benchmark.scale", "cycle"]
    assert "cycle,1,100000,5," in subprocess.run(scale, check=True, capture_output=True, text=True).stdout
    code = (
        "import biconpart.benchmark.best_known as b, pathlib, sys; b.RECORDS = pathlib.Path('best.json.gz'); "
    )
    Path("suite.toml").write_text(SUITE)
    subprocess.run([sys.executable, "-m", "biconpart", "bench", "suite.toml", "--output", "out"], check=True)
    subprocess.run([sys.executable, "-c", code + "b.add_records('suite.toml', 'out')"], check=True)
    assert Path("best.json.gz").exists()
