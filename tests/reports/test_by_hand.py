"""Every column of every table, against values worked out by hand for one small study.

The cell of `disc` has the instances a and b, with the optima 100 and 200. That of `net` has c, whose best
known value is 50 under a bound of 64, and d, which is proved at 80. Only `new` ran on the weighted e.
`old` fails once on a, and is late on d. The mean errors of the instances are:

              a    b    c    d    e
    new       2   10   10    5   50
    old      55    0   10   25
    weak     50    0   50   50
"""

import json
from math import sqrt
from pathlib import Path

import pandas as pd
import pytest

from biconpart import InputError, read_study
from biconpart.instances.formats.stored.results import solution_path
from biconpart.instances.formats.text.files import write_file
from stored_runs import PROOF, runs_of, study_of

pytestmark = [pytest.mark.usefixtures("folder"), pytest.mark.filterwarnings("ignore::RuntimeWarning")]

NET = {"family": "net", "alpha": "", "parts": 3, "max_size": 10, "nodes": 90}
INSTANCES = {
    "a": {"optimum": 100, "upper_bound": 110},
    "b": {"optimum": 200, "upper_bound": 200, "nodes": 35},
    "c": NET | {"best_known": 50, "upper_bound": 64},
    "d": NET | {"upper_bound": 90},
    "e": NET | {"parts": 2, "optimum": 10, "upper_bound": 10, "weighted": True},
}
# method, instance, seed, objective, seconds, seconds to the best, iterations to it
HEURISTICS = """
    new  a 1 100  2  1 10
    new  a 2  96  4  3 30
    new  a 3  98  6  2 20
    new  b 1 180  8  6 60
    new  c 1  50  5  5 50
    new  c 2  40  7  1 10
    new  d 1  80  1  1  5
    new  d 2  72  3  2 15
    new  e 1   5  1  1  1
    old  a 1  90 10  8 80
    old  a 2   - 30  -  -
    old  b 1 200 10  4 40
    old  c 1  45 10  9 90
    old  d 1  60 20 20 70
    weak a 1  50  1  1  1
    weak b 1 200  1  1  1
    weak c 1  25  1  1  1
    weak d 1  40  1  1  1
"""
# method, instance, seed, objective, seconds, status, bound, root bound, tree nodes
EXACT = [
    ("proof", "a", 1, 100, 3, "optimal", 100, 125, 1),
    ("proof", "a", 2, 100, 7, "optimal", 100, 100, 3),
    ("proof", "d", 1, 80, 1, "optimal", 80, 160, 9),
    ("proof", "d", 2, 72, 2, "feasible", 90, 80, 99),
    ("model", "a", 1, 100, 4, "claimed", 100, None, None),
    ("model", "d", 1, 76, 1, "claimed", 76, None, None),
]
T = {1: 12.706205, 3: 3.182446}  # Student's quantiles, by degrees of freedom
NONE = None  # an empty cell


def wilson(rate, count):
    z2 = 1.959964**2
    half = sqrt(z2 * rate * (1 - rate) / count + z2**2 / (4 * count**2))
    low, high = ((rate + z2 / (2 * count) + sign * half) / (1 + z2 / count) for sign in (-1, 1))
    return {"hit_rate": rate, "hit_rate_ci_low": low, "hit_rate_ci_high": high}


@pytest.fixture
def study():
    runs = []
    for line in HEURISTICS.strip().splitlines():
        method, instance, *figures = (word.strip("-") for word in line.split())
        own = dict(
            zip(
                ["seed", "objective", "seconds", "seconds_to_best", "iterations_to_best"],
                figures,
                strict=True,
            )
        )
        own |= {"key": f"{method}{instance}{own['seed']}", "parameters": json.dumps({"time_limit": 10})}
        runs.append((instance, method, own["objective"], INSTANCES[instance] | own))
    for method, instance, seed, objective, seconds, status, bound, root_bound, nodes in EXACT:
        own = {"seed": seed, "seconds": seconds, "status": status, "upper_bound": bound, "kind": "exact"}
        own["parameters"] = json.dumps({"time_limit": 15})
        own["statistics"] = json.dumps({"root_bound": root_bound, "nodes": nodes})
        own["proved_bound"] = INSTANCES[instance]["upper_bound"] if status == "claimed" else ""
        runs.append((instance, method, objective, INSTANCES[instance] | own))
    write_file(solution_path(".", "newa1"), json.dumps({"trace": [[0.5, 80, 120], [1, 100, 110]]}))
    study_of(*runs)
    return read_study(".")


# The errors of new on a to d deviate from their mean by -4.75, 3.25, 3.25 and -1.75.
HALF = T[3] * sqrt(46.75 / 3) / 2
NEW_SHARED = {"method": "new", "instances": 4, "error_mean": 27 / 4, "seconds": (4 + 8 + 6 + 2) / 4}
NEW_SHARED |= {"error_ci_low": 6.75 - HALF, "error_ci_high": 6.75 + HALF, "failed": 0, "late": 0}
NEW_SHARED |= {"seconds_to_best": (2 + 6 + 3 + 1.5) / 4, "mean_rank": (1 + 3 + 1.5 + 1) / 4}
# A run has a gap of 1 until its end, but for the one with a trace. The time is 10 s, and on d 20 s.
INTEGRALS = {"a": (0.6 + 4.24 + 6.08) / 3, "b": 8.2, "c": (5 + 7.6) / 2, "d": (1 + 4.7) / 2}
NEW_SHARED |= {"primal_integral": sum(INTEGRALS.values()) / 4}
DISC = {"family": "disc", "alpha": 2, "parts": 5, "max_size": 5}
NET_CELL = {"family": "net", "alpha": NONE, "parts": 3, "max_size": 10}
OLD_ON_DISC = DISC | {"method": "old", "runs": 3, "failed": 1, "instances": 2, "late": 0}
UNPUBLISHED = dict.fromkeys(["published_error_mean", "published_error_stdev", "published_error_max"])
# new leads old by 53, -10, 0 and 20 points. Of the 8 ways to sign the ranks 3, 1 and 2, 4 are as extreme.
LEAD_HALF = T[3] * sqrt((37.25**2 + 25.75**2 + 15.75**2 + 4.25**2) / 3) / 2
NEW_OLD = {"method": "new", "other": "old", "favours": "new", "p_holm": 1, "verdict": "could be chance"}

# For each table, the columns that name a row, and some rows in full.
EXPECTED = {
    "methods": (
        ["method"],
        NEW_SHARED
        | {"hit_rate": 3 / 8, "runs": 9, "kind": "heuristic", "own_instances": 5, "own_error_mean": 77 / 5},
    ),
    "families": (
        ["family", "method"],
        NEW_SHARED | wilson(3 / 8, 4) | {"family": "all, where old ran", "line": 5, "runs": 8, "hits": 3},
    ),
    "by_instance": (
        ["instance", "method"],
        {"instance": "a", "method": "new", "reference": "optimum", "reference_value": 100, "family": "disc"}
        | {
            "best": 100,
            "mean": 98,
            "worst": 96,
            "error_mean": 2,
            "hits": 1,
            "runs": 3,
            "failed": 0,
            "late": 0,
        }
        | {"seconds_to_best": 2, "seconds": 4, "primal_integral": INTEGRALS["a"]},
        {"instance": "a", "method": "old", "reference": "optimum", "reference_value": 100, "family": "disc"}
        | {"best": 90, "mean": 45, "worst": 0, "error_mean": 55, "hits": 0, "runs": 2, "failed": 1, "late": 0}
        | {"seconds_to_best": 8, "seconds": 10, "primal_integral": 10},
        {"instance": "c", "method": "new", "reference": "best known", "reference_value": 50, "family": "net"}
        | {
            "best": 50,
            "mean": 45,
            "worst": 40,
            "error_mean": 10,
            "hits": 1,
            "runs": 2,
            "failed": 0,
            "late": 0,
        }
        | {"seconds_to_best": 3, "seconds": 6, "primal_integral": INTEGRALS["c"]},
        {"instance": "d", "method": "old", "reference": "optimum", "reference_value": 80, "family": "net"}
        | {
            "best": 60,
            "mean": 60,
            "worst": 60,
            "error_mean": 25,
            "hits": 0,
            "runs": 1,
            "failed": 0,
            "late": 1,
        }
        | {"seconds_to_best": 20, "seconds": 20, "primal_integral": 20},
    ),
    "error": (
        ["family", "parts", "reference", "method"],
        # The runs have errors of 10, 100 and 0.
        OLD_ON_DISC
        | UNPUBLISHED
        | {"reference": "optimum", "error_mean": 27.5, "error_max": 100, "error_ci_low": 0}
        | {"error_stdev": sqrt((10100 - 110**2 / 3) / 2), "error_ci_high": 27.5 + T[1] * 27.5},
        # 50 and 40 lack 14 and 24 of 64.
        NET_CELL
        | UNPUBLISHED
        | {"reference": "bound", "method": "new", "runs": 2, "failed": 0, "instances": 1, "late": 0}
        | {"error_mean": 1900 / 64, "error_max": 2400 / 64, "error_stdev": 1000 / 64 / sqrt(2)}
        | {"error_ci_low": NONE, "error_ci_high": NONE},
    ),
    "hit_rate": (
        ["family", "parts", "reference", "method"],
        OLD_ON_DISC | wilson(1 / 3, 2) | {"reference": "optimum", "hits": 1, "published_hit_rate": NONE},
    ),
    "timing": (
        ["family", "parts", "method"],
        OLD_ON_DISC
        | {"proved": 0, "seconds_to_best": 6, "seconds": 10, "seconds_max": 10, "iterations_to_best": 60}
        | {"iterations_to_best_stdev": 40 / sqrt(2)}
        | {"published_seconds_to_best": NONE, "published_iterations_to_best": NONE},
        DISC
        | {"method": "new", "runs": 4, "failed": 0, "instances": 2, "late": 0, "proved": 0}
        | {"seconds_to_best": (2 + 6) / 2, "seconds": (4 + 8) / 2, "seconds_max": 8}
        | {"iterations_to_best": (20 + 60) / 2, "iterations_to_best_stdev": sqrt((400 + 0 + 100 + 900) / 3)}
        | {"published_seconds_to_best": NONE, "published_iterations_to_best": NONE},
    ),
    "summary": (
        ["reference", "method"],
        # On a, b, d and e. The instances deviate by -14.75, -6.75, -11.75 and 33.25.
        {
            "reference": "optimum",
            "method": "new",
            "runs": 7,
            "instances": 4,
            "failed": 0,
            "late": 0,
            "hits": 2,
        }
        | {"error_mean": 67 / 4, "error_max": 50, "error_stdev": sqrt((2720 - 76**2 / 7) / 6)}
        | {"error_ci_low": 0, "error_ci_high": 16.75 + T[3] * sqrt(1506.75 / 3) / 2}
        | {"seconds": (4 + 8 + 2 + 1) / 4, "shared_instances": 3, "shared_error_mean": 17 / 3}
        | {"mean_rank": (1 + 3 + 1) / 3}
        | wilson(2 / 7, 4),
    ),
    "anytime": (
        ["family", "parts", "reference", "method"],
        DISC
        | {"reference": "optimum", "method": "new", "runs": 4, "late": 0, "horizon_seconds": 10}
        | {"error_at_1pct": 100, "error_at_10pct": (200 / 3 + 100) / 2, "error_at_25pct": (200 / 3 + 100) / 2}
        | {"error_at_50pct": (104 / 3 + 100) / 2, "error_at_100pct": 6}
        | {"primal_integral": (INTEGRALS["a"] + INTEGRALS["b"]) / 2}
        | {f"reached_{gap}": 1 / 6 for gap in ("1pct", "0.1pct", "0")}
        | {f"seconds_to_{gap}": 1 for gap in ("1pct", "0.1pct", "0")},
        DISC
        | {"reference": "optimum", "method": "old", "runs": 3, "late": 0, "horizon_seconds": 10}
        | {f"error_at_{share}pct": 100 for share in (1, 10, 25, 50)}
        | {"error_at_100pct": 27.5, "primal_integral": 10}
        | {f"reached_{gap}": 1 / 2 for gap in ("1pct", "0.1pct", "0")}
        | {f"seconds_to_{gap}": 10 for gap in ("1pct", "0.1pct", "0")},
    ),
    "pairs": (
        ["method", "other"],
        NEW_OLD
        | {"instances": 4, "wins": 2, "ties": 1, "losses": 1, "lead": 63 / 4, "p_value": 0.5}
        | {"ci_low": 15.75 - LEAD_HALF, "ci_high": 15.75 + LEAD_HALF},
    ),
    "family_pairs": (
        ["family", "method", "other"],
        NEW_OLD
        | {"family": "disc", "instances": 2, "wins": 1, "ties": 0, "losses": 1, "lead": 21.5, "p_value": 1}
        | {"ci_low": 21.5 - T[1] * 31.5, "ci_high": 21.5 + T[1] * 31.5},
    ),
    "paired": (
        ["reference", "method", "other"],
        NEW_OLD
        | {"reference": "best known", "other": "weak", "instances": 1, "wins": 1, "ties": 0, "losses": 0}
        | {"error_difference": 40, "ci_low": NONE, "ci_high": NONE, "p_value": 1},
    ),
    "exact": (
        ["method"],
        # Its unproved run counts at 15 s. With seed 2 on a, model competes with its 4 s, and is faster.
        {"method": "proof", "runs": 4, "proved": 3, "fastest": 2, "late": 0, "claims": 0, "refuted": 0}
        | {"shifted_geometric_mean_seconds": (4 * 8 * 2 * 16) ** (1 / 4) - 1, "nodes_median": 6}
        | {"root_gap_mean": (20 + 0 + 50 + 0) / 4, "kind": "proof", "start": "none", "line": 0}
        | {"instances": 2, "error_mean": 2.5},
        {"method": "model", "runs": 2, "proved": 1, "fastest": 0, "late": 0, "claims": 2, "refuted": 1}
        | {"shifted_geometric_mean_seconds": sqrt(5 * 16) - 1, "nodes_median": NONE}
        | {"root_gap_mean": NONE, "kind": "proof", "start": "none", "line": 0}
        | {"instances": 2, "error_mean": 2.5},
    ),
    "verify": (
        ["instance"],
        {"instance": "a", "nodes": 25, "status": "proved", "optimum": 100, "upper_bound": 100}
        | {
            "proved_by": "proof",
            "seconds_to_prove": 3,
            "new": 96,
            "old": 0,
            "weak": 50,
            "late_methods": NONE,
        },
        {"instance": "d", "nodes": 90, "status": "contradiction", "optimum": 80, "upper_bound": 80}
        | {
            "proved_by": "proof",
            "seconds_to_prove": 1,
            "new": 72,
            "old": 60,
            "weak": 40,
            "late_methods": "old",
        },
    ),
    "verify_hit_rate": (
        ["method"],
        {"method": "new", "runs": 5, "hits": 2, "hit_rate": 2 / 5, "late": 0},
        {"method": "old", "runs": 3, "hits": 0, "hit_rate": 0, "late": 1},
    ),
}


def test_each_column_of_each_file(study, blank_charts):
    study.write_report("out")
    assert {path.stem for path in Path("out").glob("*.csv")} == {*EXPECTED, "traces"}
    for name, (keys, *rows) in EXPECTED.items():
        table = pd.read_csv(f"out/{name}.csv")
        written = table.astype(object).where(table.notna(), NONE).to_dict("records")
        for expected in rows:
            (row,) = (row for row in written if all(row[key] == expected[key] for key in keys))
            assert row == pytest.approx(expected, abs=1e-4), name


def test_the_runs_give_the_same_means_as_the_tables(study):
    means = study.runs.groupby(["instance", "method"])[["error", "primal_integral"]].mean()
    table = study.tables["by_instance"].set_index(["instance", "method"]).sort_index()
    assert means.to_numpy() == pytest.approx(table[["error_mean", "primal_integral"]].to_numpy())
    assert study.summary["method"].tolist() == ["new", "weak", "model", "proof", "old"]


def test_traces(study):
    traces = study.traces
    assert list(traces) == ["instance", "method", "seed", "seconds", "objective", "bound"]
    assert traces[
        (traces["instance"] == "a") & traces["method"].isin(["new", "old"])
    ].to_numpy().tolist() == [
        ["a", "new", 1, 0.5, 80, 120],
        ["a", "new", 1, 1, 100, 110],
        ["a", "new", 2, 4, 96, 110],
        ["a", "new", 3, 6, 98, 110],
        ["a", "old", 1, 10, 90, 110],
    ]


@pytest.mark.parametrize(
    ("measure", "wins", "ties", "losses", "lead"),
    [
        ("error", 3, 0, 1, (48 - 10 + 40 + 45) / 4),
        # weak has 1 + 9 × 0.5 on a and c, 1 on b, and 1 + 19 × 0.5 on d.
        ("primal_integral", 2, 0, 2, (5.5 + 1 + 5.5 + 10.5 - sum(INTEGRALS.values())) / 4),
        ("seconds_to_best", 0, 0, 4, 1 - 12.5 / 4),
    ],
)
def test_compare_by_each_measure(study, measure, wins, ties, losses, lead):
    row = study.compare("new", "weak", measure=measure).iloc[0]
    assert row[["family", "wins", "ties", "losses"]].tolist() == ["all", wins, ties, losses]
    assert row["lead"] == pytest.approx(lead)


def test_a_wrong_measure_or_table_is_explained(study):
    with pytest.raises(InputError, match="choose from error, primal_integral, seconds_to_best"):
        study.compare("new", "old", measure="time")
    with pytest.raises(InputError, match=r"no table 'by instance'; it has .*by_instance"):
        study.latex("by instance")


def rows_of(markdown):
    lines = [line.strip("| ").split(" | ") for line in markdown.splitlines() if line.startswith("|")]
    return [dict(zip(lines[0], line, strict=False)) for line in lines[2:]]


def test_each_reference_of_a_cell_has_the_times_of_its_own_instances(study):
    rows = [
        row for row in rows_of(study.markdown("paper")) if row["size"] == "3 × 10" and row["method"] == "new"
    ]
    assert {row["reference"]: (row["iterations to best"], row["seconds to best"]) for row in rows} == {
        "optimum": ("10", "1.500"),
        "best known": ("30", "3.000"),
        "bound": ("30", "3.000"),
    }


def test_the_best_is_bold_unless_it_is_late_or_alone(study):
    families = {row["family"]: row["new: error, %"] for row in rows_of(study.markdown("families"))}
    assert (families["disc"], families["net-weighted"]) == ("**6.00**", "50.00")
    rows = rows_of(study.markdown("by_instance"))
    on_b = {row["method"]: row["best"] for row in rows if row["instance"] == "b"}
    assert on_b == {"new": "180", "weak": "**200**", "old (late)": "200"}


def test_the_screen(study):
    lines = [" ".join(line.split()) for line in str(study).splitlines()]
    assert (
        "What ran: 24 runs on 5 instances" in lines and "old (late) search 10 s 1 1, 2 4 5, 1 failed" in lines
    )
    assert "There are no runs of old and weak on 1 instance." in lines
    assert "disc 2 old (late) †27.50 1/3 6.000" in lines
    assert "proof proof 3/4 0 0 4.657 2.50" in lines
    assert "new leads: 6.8% error, against 22% for old; old is late" in lines
    assert "old failed in 1 of 5 runs" in study.verdict and "proof proved 3 of 4" in study.verdict


def test_the_charts_draw_the_same_figures(study):
    def lines(name):
        return {line.get_label().strip(): line for line in study.charts[name].axes[0].lines}

    assert lines("error-over-time")["old (late)"].get_ydata()[-1] == pytest.approx(22.5)
    assert sorted(map(tuple, lines("time-by-size")["new"].get_xydata())) == [(30, 6), (90, 1), (90, 4)]
    assert [6, 6] in lines("quality-optimum")["new"].get_xydata().tolist()
    assert {name: line.get_ydata()[-1] for name, line in lines("performance-profile").items()} == {
        "model": 50,
        "proof": 75,
    }
    assert lines("found-and-proved")["new: found"].get_ydata()[-1] == 40


def test_means_over_time_of_instances_with_unlike_limits():
    write_file(solution_path(".", "k"), json.dumps({"trace": [[0.05, 90, 100], [2, 100, 100]]}))
    runs = runs_of("m", [100], key="k", seconds=2, time_limit=10) + runs_of(
        "m", [100], 1, seconds=4, time_limit=20
    )
    (row,) = study_of(*runs).frames["anytime"].to_dict("records")
    assert (row["horizon_seconds"], row["error_at_1pct"]) == (15, (10 + 100) / 2)
    assert [row[f"seconds_to_{gap}"] for gap in ("1pct", "0.1pct", "0")] == [3, 3, 3]


def test_late_and_refuted_runs_are_counted_and_a_missing_seed_competes_with_the_median():
    claims = {"kind": "exact", "status": "claimed", "upper_bound": 90, "proved_bound": 100, "time_limit": 0.1}
    runs = runs_of("rash", [90, 90], **claims) + runs_of("once", [100, 100], **PROOF, seconds=4)
    for seed, seconds in ((1, 1), (2, 2), (3, 9)):
        runs += runs_of("thrice", [100, 100], **PROOF, seed=seed, seconds=seconds)
    assert study_of(*runs).frames["exact"][["method", "late", "refuted", "fastest"]].to_numpy().tolist() == [
        ["once", 0, 0, 0],
        ["rash", 2, 2, 0],
        ["thrice", 0, 0, 4],
    ]


def test_the_share_of_failed_runs_in_two_folders(cli):
    study_of(*runs_of("m", [90, 90, 90, ""]), folder="old")
    study_of(*runs_of("m", [90, 90, "", ""]), folder="new")
    assert "in 50.0% of its runs, against 25.0%" in cli("compare old new").err
