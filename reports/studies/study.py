"""`Study`: the runs of a benchmark and what they show, for a script or a notebook."""

import html
import textwrap
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import PathLike
from biconpart.reports.studies import details, digest, documents
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.markup import Table
from biconpart.reports.studies.pairs import judged, pair
from biconpart.reports.studies.scores import errors_by_instance

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WHOLE = ("seed", "iterations", "iterations_to_best", "parts", "nodes", "edges", "threads")
INTERNAL = (
    "best",
    "bound",
    "proved",
    "target",
    "graphs",
    "compared_error",
    "is_claim",
    "solved",
    "refuted",
    "over_cores",
)


class Study:
    """`bench` and `read_study` make these. `folder` is None if nothing is on disk."""

    def __init__(self, findings: Findings, folder: Path | None, interrupted: bool = False) -> None:
        self._findings = findings
        self.folder = folder
        self.interrupted = interrupted

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each run: the columns of runs.csv, with `reference`, `error`, `hit` and `failed`."""
        runs = self._findings.scored.drop(columns=list(INTERNAL))
        return runs.assign(**{name: runs[name].convert_dtypes() for name in WHOLE})

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each method, the best first, with means over the instances that the methods share."""
        return self._findings.methods.copy()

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

    def compare(self, method: str, other: str) -> pd.DataFrame:
        """How `method` fares against `other` on the instances that both ran: in all, then by family."""
        findings, runs = self._findings, self._findings.scored
        labels = sorted(set(runs["method"]))
        if method == other or not {method, other} <= set(labels):
            raise InputError(f"compare takes two different labels of the study: {', '.join(labels)}")
        overall = pair(errors_by_instance(runs), method, other)
        if overall is None:
            raise InputError(f"{method} and {other} ran on no instance in common")
        tests = {
            family: pair(errors_by_instance(own), method, other) for family, own in runs.groupby("graphs")
        }
        families = [{"family": family} | test for family, test in tests.items() if test]
        tables = (
            judged(rows, findings.late, ("family",)) for rows in ([{"family": "all"} | overall], families)
        )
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

    def latex(self) -> str:
        return documents.latex(self._findings)

    def markdown(self) -> str:
        return documents.markdown(self._findings)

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
        tables = [table.text() for table in self._short_tables()]
        return "\n".join([*tables, *(textwrap.fill(text, 100) for text in (self.verdict, *self._warnings()))])

    def _repr_html_(self) -> str:
        verdict = self._findings.verdict
        texts = [" ".join(verdict.sentences), *self._warnings()]
        body = [
            f"<h3>{html.escape(verdict.headline)}</h3>",
            *(f"<p>{html.escape(text)}</p>" for text in texts),
        ]
        body += [table.html() for table in self._short_tables()]
        # The classes keep a notebook from reading a label's dollar signs as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(body)}</div>'

    def _short_tables(self) -> list[Table]:
        findings = self._findings
        return [
            *details.terms_tables(findings),
            *digest.overall_tables(findings),
            digest.family_tables(findings)[0],
            *digest.family_verdicts(findings),
        ]

    def _warnings(self) -> list[str]:
        found = (
            ["The study was interrupted, and these are the runs that had ended."] if self.interrupted else []
        )
        found += [f"Contradiction on {text}." for text in self.contradictions]
        return found + [f"Note: {text}." for text in self._findings.notes]
