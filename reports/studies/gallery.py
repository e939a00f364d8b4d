"""Which charts a study gets. The page shows them, and each is also a file."""

from collections.abc import Iterator
from dataclasses import dataclass

from matplotlib.figure import Figure

from biconpart.instances.features import FEATURES
from biconpart.reports.studies.charts import Charts
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.overlaps import overlaps, overlaps_with_every_method
from biconpart.reports.studies.proofs import performance_ratios
from biconpart.reports.studies.statistics import has_trend
from biconpart.reports.studies.wording import counted

AXES = {"nodes": "nodes", **FEATURES}


@dataclass(frozen=True)
class Chart:
    section: str
    name: str
    title: str
    figure: Figure


def gallery(findings: Findings) -> list[Chart]:
    charts = Charts({method: findings.label(method) for method in findings.order})
    return [*_of_features(findings, charts), *_of_time(findings, charts), *_of_proofs(findings, charts)]


def _of_features(findings: Findings, charts: Charts) -> Iterator[Chart]:
    instances = findings.by_instance[findings.by_instance["kind"] == "heuristic"]
    for name, label in AXES.items():
        if any(has_trend(own[name], own["error_mean"]) for _, own in instances.groupby("method")):
            figure = charts.error_against(instances, name, label)
            yield Chart("features", f"error-by-{name}".replace("_", "-"), f"Error against {label}", figure)


def _of_time(findings: Findings, charts: Charts) -> Iterator[Chart]:
    methods, instances = len(findings.order), findings.runs["instance"].nunique()
    for number, overlap in enumerate(overlaps_with_every_method(findings.runs), 1):
        runs, ending, scope = overlap.of(findings.runs), f"-{number}" if number > 1 else "", ""
        if len(overlap.instances) < instances or len(overlap.methods) < methods:
            scope = (
                f": the {len(overlap.methods)} of {methods} methods that ran on all of "
                f"these {len(overlap.instances)} of {instances} instances"
            )
        if not runs["failed"].all():
            figure = charts.error_against_time(runs)
            yield Chart("time", f"error-over-time{ending}", f"Error against time{scope}", figure)
            yield Chart("time", f"on-target{ending}", f"Time to a target{scope}", charts.time_to_target(runs))
    timed = findings.cells_by_value.dropna(subset="seconds")
    for reference, cells in timed.groupby("reference"):
        figure = charts.quality_against_time(cells, str(reference))
        name = f"quality-{reference}".replace(" ", "-")
        yield Chart("time", name, f"Final error against time ({reference})", figure)
    if len(sized := findings.timing.dropna(subset=["nodes", "seconds"])):
        yield Chart("time", "time-by-size", "Time against size", charts.time_against_size(sized))


def _of_proofs(findings: Findings, charts: Charts) -> Iterator[Chart]:
    if not findings.exact_runs["failed"].all():
        shared = overlaps(findings.exact_runs)[0]
        scope = f"on {counted(len(shared.instances), 'instance')}"
        runs = findings.runs[findings.runs["instance"].isin(shared.instances)]
        runs = runs[runs.groupby("method")["instance"].transform("nunique") == len(shared.instances)]
        title = f"Time to find an optimum, and to prove it, {scope}"
        yield Chart("proofs", "found-and-proved", title, charts.exact_against_heuristic(runs))
        figure = charts.performance_profile(performance_ratios(shared.of(runs)))
        yield Chart(
            "proofs", "performance-profile", f"Performance profile of the exact methods, {scope}", figure
        )
    # The run whose bound fell most often has the most to show.
    records = findings.runs[["method", "instance", "trace", "seconds"]].to_dict("records")
    if traced := [run for run in records if len(run["trace"]) > 1]:
        run = max(traced, key=lambda run: (len({at.upper_bound for at in run["trace"]}), len(run["trace"])))
        figure = charts.closing_in(run["method"], run["instance"], run["trace"], run["seconds"])
        yield Chart("proofs", "closing-in", "The value and the bound of one run", figure)
