"""Everything that a results folder shows, rebuilt from its stored runs."""

from functools import cached_property
from pathlib import Path

import pandas as pd

from biconpart.reports.studies import anytime, display, tables
from biconpart.reports.studies.markup import Table
from biconpart.reports.studies.scores import load_runs, score
from biconpart.reports.studies.statistics import paired_tests
from biconpart.reports.studies.verification import (
    contradictions,
    hits_on_proved,
    new_records,
    verification_table,
)


class Study:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.runs = load_runs(folder)
        self.scores = score(self.runs)
        cells = tables.cell_table(self.scores)
        self.error = tables.error_table(cells)
        self.hit_rate = tables.hit_rate_table(cells)
        self.timing = tables.timing_table(self.runs)
        self.summary = tables.summary_table(self.scores)
        self.pairs = paired_tests(self.scores)
        self.contradictions = contradictions(self.runs)
        self.new_records = new_records(self.runs)
        self.failures = self.runs[self.runs["failed"]][["instance", "method", "seed", "failure"]]

    @cached_property
    def verification(self) -> pd.DataFrame | None:
        """The instances that an exact method tried, if any."""
        tried = self.runs["instance"][self.runs["kind"] == "exact"]
        return None if tried.empty else verification_table(self.runs[self.runs["instance"].isin(tried)])

    @cached_property
    def hits_on_proved(self) -> pd.DataFrame | None:
        return None if self.verification is None else hits_on_proved(self.runs, self.verification)

    @cached_property
    def timed(self) -> pd.DataFrame:
        return anytime.timed_scores(self.folder, self.scores)

    @cached_property
    def proofs(self) -> pd.DataFrame:
        return anytime.shared_proof_runs(self.runs)

    @cached_property
    def exact(self) -> pd.DataFrame | None:
        return anytime.exact_table(self.proofs) if len(self.proofs) else None

    def exact_tables(self) -> list[Table]:
        forms = {"shifted_geometric_mean_seconds": ".2f"}
        return (
            []
            if self.exact is None
            else [display.plain_table("Exact methods, on the instances that they share", self.exact, forms)]
        )

    def cell_tables(self) -> list[Table]:
        return [display.errors(self.error), display.hit_rates(self.hit_rate), display.timings(self.timing)]

    def overall_tables(self) -> list[Table]:
        return [display.summary(self.summary), *([display.pairs(self.pairs)] if len(self.pairs) else [])]

    def proof_tables(self) -> list[Table]:
        if self.verification is None:
            return []
        forms = {"seconds_to_prove": ".2f", "upper_bound": ".10g", "proved_by": ""}
        shown = [display.plain_table("Heuristics against proofs", self.verification, forms)]
        if (hits := self.hits_on_proved) is not None and len(hits):
            shown.append(display.plain_table("Proved optima found", hits, {"hit_rate": ".0%"}))
        return shown

    def failure_tables(self) -> list[Table]:
        return [display.plain_table("Failed runs", self.failures)] if len(self.failures) else []
