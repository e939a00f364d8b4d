"""The measures over time, on cases small enough to work out by hand."""

import json
import math
from pathlib import Path

import pandas as pd
import pytest

from biconpart.instances.formats.stored.results import solution_path
from biconpart.instances.formats.text.files import write_file
from biconpart.reports.studies.measures import Curve
from biconpart.reports.studies.wording import percent


def test_the_primal_integral_is_the_area_under_the_primal_gap():
    # No solution for 1 s (gap 1), 80 of 100 for 2 s, 99 for 4 s, then the optimum.
    curve = Curve([1, 3, 7], [80, 99, 100], target=100)
    assert curve.gap_at([0, 0.99, 1, 3, 6.9, 7, 99]).tolist() == pytest.approx([1, 1, 0.2, 0.01, 0.01, 0, 0])
    assert curve.primal_integral(10) == pytest.approx(1 * 1 + 2 * 0.2 + 4 * 0.01)
    assert curve.primal_integral(2) == pytest.approx(1 * 1 + 1 * 0.2)
    assert [curve.seconds_to(gap) for gap in (0.01, 0.001, 0)] == [3, 7, 7]


def test_a_run_with_no_solution_has_the_whole_gap_and_a_target_of_0_none():
    assert (Curve([], [], 100).primal_integral(5), Curve([], [], 100).seconds_to(0.01)) == (5, math.inf)
    assert Curve([2], [0], 0).primal_integral(5) == 2


def test_a_report_gives_the_measures_with_and_without_a_trace(cli):
    limit = json.dumps({"time_limit": 10})
    runs = [
        ("traced", 100, 10, "feasible", "heuristic"),
        ("untraced", 99, 4, "feasible", "heuristic"),
        ("broken", None, 99, "failed", "heuristic"),
        ("quick", 100, 3, "optimal", "exact"),
        ("slow", 100, 9, "feasible", "exact"),
    ]
    table = pd.DataFrame(runs, columns=["method", "objective", "seconds", "status", "kind"])
    table.assign(instance="a", seed=0, optimum=100, parameters=limit, key=table["method"]).to_csv(
        "runs.csv", index=False
    )
    write_file(
        solution_path(".", "traced"), json.dumps({"trace": [[1, 80, 120], [3, 99, 110], [7, 100, 110]]})
    )
    assert cli("report .").status == 0
    anytime = pd.read_csv("anytime.csv").set_index("method")
    measures = [
        "error_at_1pct",
        "error_at_25pct",
        "error_at_50pct",
        "primal_integral",
        "seconds_to_1pct",
        "reached_0",
    ]
    assert anytime.loc["traced", measures].tolist() == pytest.approx([100, 20, 1, 1.44, 3, 1])
    assert anytime.loc["untraced", measures].tolist() == pytest.approx([100, 100, 1, 4.06, 4, 0])
    assert anytime.loc["broken", "reached_1pct"] == 0
    assert pd.read_csv("exact.csv").iloc[:, :6].to_numpy().tolist() == [
        ["quick", 1, 1, 1, 3, 0],
        ["slow", 1, 0, 0, 10, 0],
    ]
    for name in ("error-over-time", "on-target", "performance-profile", "closing-in"):
        assert Path("charts", f"{name}.pdf").exists() and Path("charts", f"{name}.svg").exists()


def test_an_error_is_given_to_sensible_digits():
    values = (0, 0.000556, 0.01234, 1.449, 9.99, 18.2)
    assert list(map(percent, values)) == ["0%", "under 0.001%", "0.012%", "1.4%", "10%", "18%"]
