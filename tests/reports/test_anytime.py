"""The measures over time, on cases small enough to work out by hand."""

import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from biconpart.instances.formats.stored.results import solution_path
from biconpart.instances.formats.text.files import write_file
from biconpart.reports.studies.display import percent
from biconpart.reports.studies.measures import Curve, performance_ratios, shifted_geometric_mean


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


def test_the_shifted_geometric_mean():
    assert shifted_geometric_mean([1, 7]) == pytest.approx(math.sqrt(2 * 8) - 1)
    assert shifted_geometric_mean([0, 30], shift=10) == pytest.approx(math.sqrt(10 * 40) - 10)


def test_performance_ratios_are_against_the_fastest_and_infinite_without_a_proof():
    seconds = np.array([[2, 8], [math.inf, 5], [math.inf, math.inf]])
    assert performance_ratios(seconds).tolist() == [[1, 4], [math.inf, 1], [math.inf, math.inf]]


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


def test_the_terminal_gets_short_tables_and_a_verdict_and_every_cell_on_request(cli, blank_charts):
    runs = [
        (f"{family}{size}", family, size, f"a-method-with-a-long-name-{n}", 90 + n)
        for family in ("disc", "moved")
        for size in range(20)
        for n in range(6)
    ]
    table = pd.DataFrame(runs, columns=["instance", "family", "parts", "method", "objective"])
    table.assign(seed=0, seconds=1, optimum=100, max_size=5).to_csv("runs.csv", index=False)
    short, whole = cli("report .").out.splitlines(), cli("report . --cells").out.splitlines()
    assert max(map(len, short + whole)) <= 100 and len(short) < 90 < 160 < len(whole)
    assert short[short.index("Verdict") + 1].split()[:3] == ["a-method-with-a-long-name-5", "wins:", "5.0%"]
