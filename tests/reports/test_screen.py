"""What a study shows in a terminal."""

import json
import re
from pathlib import Path

import pytest

from biconpart import bench, read_study
from biconpart.benchmark.jobs import plan_jobs, skips_of
from biconpart.benchmark.sandbox import describe
from biconpart.benchmark.store import Store
from biconpart.benchmark.suites import load_suite
from biconpart.reports.layout.table import Table
from biconpart.reports.layout.terminal import Terminal
from stored_runs import HUNDRED, runs_of, study_of

pytestmark = [
    pytest.mark.usefixtures("folder", "blank_charts"),
    pytest.mark.filterwarnings("ignore::RuntimeWarning"),
]


@pytest.mark.parametrize("columns", [80, 200])
def test_quick_fits_one_screen_and_each_row_has_its_own_name(cli, monkeypatch, columns):
    """With the suite's own jobs, and made-up results."""
    suite, runs = load_suite(["quick"], []), []
    for job in plan_jobs(suite):
        row = describe(job) | {"seconds_to_best": 0.5, "upper_bound": 100}
        row |= {"best_known": 100} | ({} if "15x50" in job.case.name else HUNDRED)
        row["upper_bound"] += "15x50" in job.case.name
        runs.append((job.case.name, job.entrant.label, 88 if job.entrant.label == "grow-n" else 99, row))
    study_of(*runs)
    Store(Path()).keep_skips(skips_of(suite))
    monkeypatch.setenv("COLUMNS", str(columns))
    lines = cli("report .").out.splitlines()
    assert len(lines) <= 45 and max(map(len, lines)) <= min(columns, 100)
    first = next(place for place, line in enumerate(lines) if line.startswith("  family"))
    assert [re.split(r"  +", line)[1] for line in lines[first + 1 : first + 11]] == [
        *"carved carved-weighted case118 case1354pegase* disc moved planar tangled".split(),
        "all, where grow-n ran*",
        "all*",
    ]
    readme = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
    assert " ".join(" ".join(lines[: first + 1]).split()) in " ".join(readme.split())
    assert "  grow-n skipped 1 instance: no support for weights." in lines
    assert "  cpsat and exact skipped 34 instances: outside the group 'proofs'." in lines


def test_a_method_or_an_instance_with_no_runs_at_all_is_named_also_after_a_merge(cli):
    plain, weighted = "library:case57-3x16-s1", "library:case118-load-8"
    said = "grow-n skipped 1 instance: no support for weights."
    assert said in str(bench([plain, weighted], "grow-n", max_iterations=5, progress=False))
    assert said in cli(f"bench {weighted} --methods grow-n,vns --max-iterations 5 --output one").out
    assert said in cli("merge one --output two").out
    assert "skipped" not in cli(f"bench {plain} --methods vns --max-iterations 5 --output one --fresh").out


def test_a_file_of_the_users_called_skipped_is_left_alone(cli):
    command = "--methods grow-n,vns --max-iterations 5 --output out"
    assert cli(f"bench library:case57-3x16-s1 {command}").status == 0
    Path("out/skipped.csv").write_text("mine")
    refused = cli(f"bench library:case118-load-8 {command}")
    assert (refused.status, "skipped.csv would be overwritten" in refused.err) == (2, True)
    assert (cli("report out").status, Path("out/skipped.csv").read_text()) == (0, "mine")


def test_the_command_line_takes_a_scaled_limit(cli):
    out = cli("bench library:case57-3x16-s1 --methods exact --time-limit scaled --seeds 3").out
    assert re.search(r"exact +search and proof in one +scaled +1 +1 to 3 +1 +3\n", out)
    refused = cli("verify --time-limit soon")
    assert (refused.status, "seconds, or scaled; not 'soon'" in refused.err) == (2, True)


def test_weighted_graphs_have_their_own_family_even_in_a_group():
    runs = [(f"f{n}", "m", 90, {"family": f"f{n}", "group": "mine", "weighted": n < 5}) for n in range(30)]
    assert study_of(*runs).families[["name", "instances"]].to_numpy().tolist() == [
        ["mine", 25],
        ["mine-weighted", 5],
        ["all", 30],
    ]


def test_networks_of_one_kind_share_a_family_but_not_across_rules():
    names = "carved-europe carved-case9-load carved-case9-load-link carved-europe-link piece-Net6 piece-link"
    study = study_of(*((f"i{n}", "m", 9, {"family": name}) for n, name in enumerate(names.split())))
    assert study.runs.sort_values("instance")["wide_family"].tolist() == (
        "carved carved-weighted carved-weighted-link carved-link piece piece-link".split()
    )


def test_many_long_labels_get_a_row_each_and_every_cell_comes_on_request(cli):
    runs = [
        (
            f"{family}{size}",
            f"a-method-with-a-long-name-{n}",
            90 + n,
            HUNDRED | {"family": family, "parts": size},
        )
        for family in ("disc", "moved")
        for size in range(20)
        for n in range(6)
    ]
    study_of(*runs)
    short, whole = cli("report .").out.splitlines(), cli("report . --cells").out.splitlines()
    assert max(map(len, short)) <= 100 and len(short) < 45 < 240 < len(whole)
    assert short[short.index("Verdict") + 1].split()[:3] == ["a-method-with-a-long-name-5", "wins:", "5.0%"]


def test_a_label_is_never_markup_and_no_figure_is_cut_in_a_narrow_terminal():
    label = "[bold]:smile:[/x]\x1b[31m"
    table = Table(label, ["name", label, "b"], [[label, "123456.789", "0.25 (0.10 to 0.40)"]], [label])
    text = Terminal(30).table(table)
    assert text.count(r"[bold]:smile:[/x]\x1b[31m") == 4 and "\x1b" not in text
    assert "123456.789" in text and "0.25 (0.10 to 0.40)" in text


@pytest.mark.parametrize("width", range(40, 101, 12))
def test_a_table_that_must_wrap_keeps_its_last_column(width):
    row = ["an-instance-with-a-name-of-some-length", "price packing cpsat and also mip", "101", "102", "103"]
    text = Terminal(width).table(Table("", ["instance", "proved by", "a", "b", "c"], [row]))
    assert all(word in text.split() for word in " ".join(row).split())


@pytest.mark.parametrize("ending", ["", "\n", "\r\n", "\n\n,,,,\n"])
@pytest.mark.parametrize("is_ours", [False, True])
def test_the_last_row_counts_however_the_file_ends(ending, is_ours):
    Path("runs.csv").write_text(
        f"instance,method,seed,objective,seconds\na,x,0,9,1\na,y,0,10,2{ending}", newline=""
    )
    if is_ours:
        Path("format.json").write_text(json.dumps({"format": "biconpart-results", "version": 1}))
    assert read_study(".").summary["method"].tolist() == ["y", "x"]


@pytest.mark.parametrize("ending", ["", "\n"])
def test_a_short_last_row_that_no_kill_explains_is_refused(cli, ending):
    Path("runs.csv").write_text(f"instance,method,seed,objective,seconds\na,x,0,9,1\na,y,0,10{ending}")
    refused = cli("report .")
    assert (refused.status, "row 3 has 4 cells, not 5" in refused.err) == (2, True)


def test_a_study_in_which_every_run_failed_still_has_its_report(cli):
    runs = [
        (f"i{n}", method, "", {"parts": n, "kind": "exact"}) for n in (1, 2) for method in ("instance", "b")
    ]
    study_of(*runs)
    assert "Every run failed" in cli("report . --cells").out


def test_a_typed_file_may_have_spaces_and_capitals():
    Path("runs.csv").write_text(
        "Instance, Method, Seed, Objective, Seconds\na , x, 0, 9, 1\n \na, y, 0, 10, 2\n"
    )
    assert read_study(".").summary[["method", "error_mean"]].to_numpy().tolist() == [["y", 0], ["x", 10]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("instance;method;seed;objective;seconds\na;x;0;9;1\n", "with commas"),
        (
            "instance,method,seed,objective,seconds\na,x,0,9,1\nTotal,,,9,1\n",
            "row 3 names no instance or no method",
        ),
        ("instance,method,seed,objective,seconds\na,x,0,inf,1\n", "is infinite"),
    ],
)
def test_what_is_no_table_of_runs_is_refused_with_its_cause(cli, text, cause):
    Path("runs.csv").write_text(text)
    refused = cli("report .")
    assert (refused.status, cause in refused.err) == (2, True)


def test_a_method_with_failed_runs_wins_nothing_by_time():
    quick = runs_of("frail", [100] * 8 + [""], seconds_to_best=0.1)
    study_of(*quick, *runs_of("sturdy", [100] * 9, seconds_to_best=0.9))
    row = read_study(".").compare("frail", "sturdy", measure="seconds_to_best").iloc[0]
    assert (row["instances"], row["wins"], row["verdict"]) == (8, 8, "frail has failed runs")
    assert "| 0.100 |" in read_study(".").markdown("families")  # and is not bold
