"""Which charts a study gets. The page shows them, and each is also a file."""

from collections.abc import Iterator
from dataclasses import dataclass

from matplotlib.figure import Figure

from biconpart.instances.features import FEATURES
from biconpart.reports.studies.anytime import proof_ratios
from biconpart.reports.studies.charts import Charts
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.overlaps import overlaps_with_every_method
from biconpart.reports.studies.scores import CELL, finished
from biconpart.reports.studies.statistics import has_trend

AXES = {"nodes": "nodes", **FEATURES}


@dataclass(frozen=True)
class Chart:
    section: str
    name: str
    title: str
    figure: Figure


def gallery(findings: Findings) -> list[Chart]:
    charts = Charts(findings.marked(findings.runs))
    return [*_of_features(findings, charts), *_of_time(findings, charts), *_of_proofs(findings, charts)]


def _of_features(findings: Findings, charts: Charts) -> Iterator[Chart]:
    scores = findings.marked(finished(findings.scores))
    by_instance = scores[scores["kind"] == "heuristic"].groupby(["method", "instance"], as_index=False)
    errors = by_instance[["error", *AXES]].mean()
    for name, label in AXES.items():
        if any(has_trend(own[name], own["error"]) for _, own in errors.groupby("method")):
            figure = charts.error_against(errors, name, label)
            yield Chart("features", f"error-by-{name}".replace("_", "-"), f"Error against {label}", figure)


def _of_time(findings: Findings, charts: Charts) -> Iterator[Chart]:
    timed = findings.marked(findings.timed)
    methods, instances = timed["method"].nunique(), timed["instance"].nunique()
    for number, overlap in enumerate(overlaps_with_every_method(timed), 1):
        runs, ending, scope = overlap.of(timed), f"-{number}" if number > 1 else "", ""
        if len(overlap.instances) < instances or len(overlap.methods) < methods:
            scope = (
                f": the {len(overlap.methods)} of {methods} methods that ran on all of "
                f"these {len(overlap.instances)} of {instances} instances"
            )
        if not runs["failed"].all():
            yield Chart(
                "time",
                f"error-over-time{ending}",
                f"Error against time{scope}",
                charts.error_against_time(runs),
            )
            yield Chart(
                "time",
                f"on-target{ending}",
                f"Runs on target against time{scope}",
                charts.on_target_against_time(runs),
            )
    for reference, scores in findings.marked(finished(findings.scores)).groupby("reference"):
        figure = charts.quality_against_time(scores, CELL, str(reference))
        name = f"quality-{reference}".replace(" ", "-")
        yield Chart("time", name, f"Final error against time ({reference})", figure)
    if findings.runs["nodes"][~findings.runs["failed"]].notna().any():
        yield Chart("time", "time-by-size", "Time against size", charts.time_against_size())


def _of_proofs(findings: Findings, charts: Charts) -> Iterator[Chart]:
    if ((findings.runs["kind"] == "exact") & ~findings.runs["failed"]).any():
        title = "Time to find an optimum, and to prove it"
        yield Chart("proofs", "found-and-proved", title, charts.exact_against_heuristic())
        profile = charts.performance_profile(proof_ratios(findings.marked(findings.proofs)))
        yield Chart("proofs", "performance-profile", "Performance profile of the exact methods", profile)
    # The run whose bound fell most often has the most to show.
    runs = [run for run in findings.marked(findings.timed).to_dict("records") if len(run["trace"]) > 1]
    if runs:
        run = max(runs, key=lambda run: (len({at.upper_bound for at in run["trace"]}), len(run["trace"])))
        figure = charts.closing_in(run["method"], run["trace"], run["seconds"])
        yield Chart("proofs", "closing-in", f"Value and bound: {run['method']} on {run['instance']}", figure)
