"""`Study`: the runs of a benchmark and what they show, for a script or a notebook."""

import html
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import PathLike
from biconpart.reports.layout import markup
from biconpart.reports.layout.terminal import Terminal
from biconpart.reports.studies import pair_tables, screen
from biconpart.reports.studies.aggregation import by_method
from biconpart.reports.studies.anytime import trace_table
from biconpart.reports.studies.documents import as_latex, as_markdown, named_tables
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.pairs import judged, pair
from biconpart.reports.studies.standings import ALL
from biconpart.reports.studies.tables import as_written

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WHOLE = ("seed", "iterations", "iterations_to_best", "parts", "nodes", "edges", "threads")
INTERNAL = ("is_claim", "over_cores")
SCORES = ("reference", "error", "hit", "primal_integral")
# What methods can be compared by, and its figure. Less is better in each.
MEASURES = {"error": "error_mean", "primal_integral": "primal_integral", "seconds_to_best": "seconds_to_best"}


class Study:
    """`bench` and `read_study` make these. `folder` is None if nothing is on disk."""

    def __init__(self, findings: Findings, folder: Path | None, interrupted: bool = False) -> None:
        self._findings = findings
        self.folder = folder
        self.interrupted = interrupted

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each run: the columns of runs.csv, with `reference`, `error`, `hit` and `failed`."""
        names = dict.fromkeys([*self._findings.stored, *SCORES])
        runs = self._findings.runs[[name for name in names if name not in INTERNAL]]
        return runs.assign(**{name: runs[name].convert_dtypes() for name in WHOLE})

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each method, the best first, with means over the instances that the methods share."""
        return as_written("methods", self._findings.methods)

    @cached_property
    def traces(self) -> pd.DataFrame:
        """A row for each moment at which a run's `objective` or `bound` improved."""
        return trace_table(self._findings.runs)

    @cached_property
    def failures(self) -> pd.DataFrame:
        """A row for each failed run: the `failure`, `traceback`, invalid `answer`, and how to `repeat` it."""
        return self._findings.failures.drop(columns="evidence").reset_index(drop=True)

    @property
    def verdict(self) -> str:
        return str(self._findings.verdict)

    @property
    def contradictions(self) -> list[str]:
        """Each value above a bound, and each row that its stored solution does not bear out."""
        return list(self._findings.contradictions)

    def compare(self, method: str, other: str, measure: str = "error") -> pd.DataFrame:
        """How `method` fares against `other` on the instances that both ran: in all, then by family.

        `measure` is "error", "primal_integral" or "seconds_to_best". The `lead` is by how much less it has.
        """
        findings, labels = self._findings, sorted(self._findings.order)
        if method == other or not {method, other} <= set(labels):
            raise InputError(f"compare takes two different labels of the study: {', '.join(labels)}")
        if not isinstance(measure, str) or measure not in MEASURES:
            raise InputError(f"there is no measure {measure!r}; choose from {', '.join(MEASURES)}")
        figures, barred = findings.by_instance, findings.late
        if measure == "seconds_to_best":  # a failed run has no time, and failing must never pay
            barred = dict.fromkeys(figures["method"][figures["failed"] > 0], "has failed runs") | barred
        overall = pair(by_method(figures, MEASURES[measure]), method, other)
        if overall is None:
            raise InputError(f"{method} and {other} have a figure for {measure} on no instance in common")
        families = [
            {"family": family} | test
            for family, own in figures.groupby("family")
            if (test := pair(by_method(own, MEASURES[measure]), method, other))
        ]
        tables = (judged(rows, barred, ("family",)) for rows in ([{"family": ALL} | overall], families))
        return pd.concat(tables, ignore_index=True).drop(columns=["method", "other"])

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables of a results folder, by the names of their CSV files."""
        return {name: frame.copy() for name, frame in self._findings.frames.items()}

    @cached_property
    def charts(self) -> dict[str, "Figure"]:
        """matplotlib figures, by the names of their files."""
        from biconpart.reports.studies.gallery import gallery

        return {chart.name: chart.figure for chart in gallery(self._findings)}

    def latex(self, name: str | None = None) -> str:
        """The table of that name, such as "by_instance", with its caption and label; or all of them."""
        return as_latex(named_tables(self._findings, name))

    def markdown(self, name: str | None = None) -> str:
        return as_markdown(named_tables(self._findings, name))

    def write_report(self, folder: PathLike) -> None:
        """Write the tables, the charts and report.html."""
        from biconpart.reports.studies.writing import write_report

        write_report(self._findings, Path(folder))

    def __repr__(self) -> str:
        runs = self._findings.runs
        methods, instances = runs["method"].nunique(), runs["instance"].nunique()
        sizes = f"{len(runs):,} runs of {methods} method(s) on {instances:,} instance(s)"
        return f"<Study {self._findings.name!r}: {sizes}{', interrupted' if self.interrupted else ''}>"

    def __str__(self) -> str:
        terminal = Terminal()
        tables = map(terminal.table, screen.first_tables(self._findings))
        warnings = "".join(map(terminal.paragraph, self._warnings()))
        return "\n".join([*tables, screen.verdict_text(self._findings, terminal) + warnings]).rstrip()

    def _repr_html_(self) -> str:
        verdict = self._findings.verdict
        texts = [" ".join(verdict.sentences), *self._warnings()]
        body = [
            f"<h3>{html.escape(verdict.headline)}</h3>",
            *(f"<p>{html.escape(text)}</p>" for text in texts),
        ]
        body += map(markup.html, [pair_tables.leaders(self._findings), *screen.first_tables(self._findings)])
        # The classes keep a notebook from reading a label's dollar signs as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(body)}</div>'

    def _warnings(self) -> list[str]:
        found = (
            ["The study was interrupted, and these are the runs that had ended."] if self.interrupted else []
        )
        found += [f"Contradiction on {text}." for text in self.contradictions]
        return found + [f"Note: {text}." for text in self._findings.notes]
