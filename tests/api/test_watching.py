"""The log, the statistics and the gap at which a solve stops."""

import logging
import re

import pytest

from biconpart import InputError, bench, moved_roots, read_instance, solve

HARD = "library:north_america-10x22-s2"
BRANCHING = "library:ta2-4x14-s2"  # the cut model's root node leaves a gap


@pytest.mark.parametrize("method", ["exact", "price", "packing", "cpsat", "mip"])
def test_each_exact_method_counts_its_work(method):
    instance = moved_roots(4, 7, seed=1002)
    result = solve(instance, method=method, cold=True, threads=1)
    statistics = result.statistics
    assert result.upper_bound <= statistics["root_bound"] <= solve(instance, method="grow").upper_bound
    assert min(statistics["nodes"], statistics["columns"], statistics["cuts"] + 1) > 0
    assert (
        0
        < sum(seconds for name, seconds in statistics.items() if name.startswith("seconds_"))
        <= result.seconds
    )


def test_the_root_bound_is_the_bound_before_branching():
    proved = solve(read_instance(BRANCHING), method="cpsat", cold=True)
    assert proved.statistics["root_bound"] > proved.upper_bound == 41


def test_the_search_times_its_phases_and_has_no_tree():
    statistics = solve(HARD, method="anneal", max_iterations=100_000, threads=2).statistics
    assert {"seconds_preprocessing", "seconds_annealing", "seconds_negotiation"} <= set(statistics)
    assert "root_bound" not in statistics


def test_the_log_names_each_phase_and_the_roots_that_hold_pricing_up(caplog, monkeypatch):
    monkeypatch.setattr("biconpart.solving.watching.FIRST_PAUSE", 0)
    monkeypatch.setattr("biconpart.solving.watching.PAUSE_SHARE", 0)
    monkeypatch.setattr("biconpart.solving.supervision.TICK", 0.001)
    instance = read_instance(HARD)
    with caplog.at_level(logging.INFO, "biconpart"):
        result = solve(instance, method="price", max_iterations=2, threads=1)
    assert re.search(r"subgradient +best \d+, bound \d+, nodes 1, columns [1-9]\d*, cuts 0", caplog.text)
    assert re.search(f"end +best {result.objective}, bound {result.upper_bound}", caplog.text)
    named = {root for line in re.findall("the loosest: (.*)", caplog.text) for root in line.split()}
    assert set() < named <= set(map(str, instance.roots))


def test_only_verbose_logs_and_it_does_so_on_stderr(cli):
    loud, quiet = (cli(f"solve {HARD} --max-iterations 1000 {flag}") for flag in ("--verbose", ""))
    assert ("preprocessing" in loud.err, "preprocessing" in loud.out + quiet.err) == (True, False)


@pytest.mark.parametrize(("method", "gap"), [("exact", 3), ("price", 3), ("anneal", 40), ("vns", 40)])
def test_a_solve_stops_once_the_gap_is_proved(method, gap):
    result = solve(HARD, method=method, gap=gap, max_iterations=10**9, threads=1)
    assert (0 < 100 * result.gap <= gap, result.status) == (True, "feasible")


@pytest.mark.parametrize("gap", [-1, 101, "5", float("nan")])
def test_a_gap_is_a_percentage(gap):
    with pytest.raises(InputError, match="percentage"):
        solve(HARD, gap=gap)


def test_a_study_gives_root_gaps_and_node_counts():
    study = bench(BRANCHING, {"cuts": ("cpsat", {"cold": True})}, progress=False)
    (row,) = study.tables["exact"].to_dict("records")
    assert min(row["root_gap_mean"], row["nodes_median"]) > 0
