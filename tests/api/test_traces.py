import sys
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest

from biconpart import InvalidSolutionError, moved_roots, solve
from biconpart.core.trace import Trace

PLUGINS = """
import time

def steps(instance, report, end="return"):
    for nodes in ([0], [0, 1], [0, 1, 2], "nonsense", [0, 1, 2, 3, 4, 5], [0, 1, 2, 3], [0, 1, 2]):
        time.sleep(0.02)
        report({0: nodes})
    if end == "interrupt":
        raise KeyboardInterrupt
    return {"return": {0: [0]}, "better": {0: range(5)}, "nothing": None}[end]

def never(instance, report):
    report({0: [0, 1]})

def silent(instance, **more):
    assert "report" not in more
    return {0: [0]}
"""


@pytest.fixture
def plugins(folder, monkeypatch):
    Path("reporting_methods.py").write_text(PLUGINS)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delitem(sys.modules, "reporting_methods", raising=False)


def solved(name, **options):
    return solve(nx.complete_graph(7), [0], 5, method=f"reporting_methods:{name}", **options)


@pytest.mark.parametrize("method", ["auto", "grow-n", "exact", "price"])
def test_a_trace_only_improves_and_ends_at_the_result(method):
    result = solve(moved_roots(10, 10, seed=1001), method=method)
    trace = result.trace
    assert len(trace) > 2 and trace[-1].seconds <= result.seconds
    assert (trace[-1].objective, trace[-1].upper_bound) == (result.objective, result.upper_bound)
    for before, after in pairwise(trace):
        assert before.seconds <= after.seconds and before.objective <= after.objective
        assert before.upper_bound - before.objective > after.upper_bound - after.objective


def test_a_trace_keeps_few_points_and_never_shows_a_value_too_early():
    trace = Trace(began=0)
    for step in range(1, 200_000):
        trace.add(step / 100, step, 10**6)
    points = trace.points()
    assert len(points) < 250 and points[-1][1] == 199_999
    assert all(seconds == value / 100 for seconds, value, _ in points)
    assert all(later[0] < 1.11 * earlier[0] for earlier, later in pairwise(points[30:]))


@pytest.mark.parametrize(
    ("end", "values"),
    [("return", [1, 3, 4]), ("nothing", [1, 3, 4]), ("interrupt", [1, 3, 4]), ("better", [1, 3, 4, 5])],
)
def test_only_a_methods_checked_reports_count(plugins, end, values):
    result = solved("steps", end=end)
    assert [point.objective for point in result.trace][-2:] == values[-2:]
    assert {point.objective for point in result.trace} <= set(values)
    assert (result.objective, result.interrupted) == (values[-1], end == "interrupt")
    assert result.seconds_to_best == pytest.approx(result.trace[-1].seconds)


def test_a_method_that_does_not_report_counts_from_its_end(plugins):
    result = solved("silent")
    assert [(point.objective, point.seconds) for point in result.trace] == [(1, result.seconds_to_best)]
    with pytest.raises(InvalidSolutionError, match="no valid solution"):
        solved("never")
