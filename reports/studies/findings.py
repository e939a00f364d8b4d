"""Everything that a results folder shows, from its stored runs. Once it is made, it needs no file."""

from collections.abc import Collection
from functools import cached_property
from pathlib import Path

import pandas as pd

from biconpart.reports.studies import anytime, tables
from biconpart.reports.studies.audit import Audit
from biconpart.reports.studies.failures import failure_table
from biconpart.reports.studies.loading import (
    late_runs,
    load_runs,
    missing_shards,
    rejections,
    unlike_machines,
    with_failures,
)
from biconpart.reports.studies.overlaps import contenders
from biconpart.reports.studies.pairs import every_pair, judged, pairs_by
from biconpart.reports.studies.scores import each_once, score, with_references
from biconpart.reports.studies.standings import family_standings, method_table
from biconpart.reports.studies.terms import starvation
from biconpart.reports.studies.verdict import Verdict, verdict
from biconpart.reports.studies.verification import (
    contradictions,
    hits_on_proved,
    new_records,
    verification_table,
)


class Findings:
    """If `strict`, a late run counts as failed. The runs whose keys are `checked` are not checked again.

    `scores` has a row for each run and reference, and `scored` one for each run.
    """

    def __init__(
        self, folder: Path, strict: bool = False, checked: Collection[str] = (), name: str = ""
    ) -> None:
        self.name = name or folder.resolve().name
        stored, notes = load_runs(folder)
        self.audit = Audit(folder, stored, checked)
        self.missing_shards = missing_shards(folder, set(stored["key"]))
        self.notes = [*notes, *self.audit.notes(), *unlike_machines(stored), *self.missing_shards]
        self.notes += [*rejections(stored), *starvation(stored)]
        self.runs = with_references(
            with_failures(stored, (late_runs(stored) if strict else {}) | self.audit.faults)
        )
        self.scores = score(self.runs)
        self.scored = each_once(self.scores)
        self.late = frozenset(self.runs["method"][self.runs["scored_late"]])
        self.failures = failure_table(folder, self.runs)
        self.example = self.audit.example(self.runs)
        self.contradictions = [
            f"{stored['instance'][place]}: {stored['method'][place]}: {fault}"
            for place, fault in self.audit.faults.items()
        ] + contradictions(self.runs)

    def label(self, method: str) -> str:
        """As every table and chart shows it."""
        return f"{method} (late)" if method in self.late else method

    def marked(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.assign(
            **{name: table[name].map(self.label) for name in ("method", "other") if name in table}
        )

    @cached_property
    def verdict(self) -> Verdict:
        return verdict(self.scored, self.pairs, self.late)

    @cached_property
    def methods(self) -> pd.DataFrame:
        return method_table(self.scored)

    @cached_property
    def family_standings(self) -> pd.DataFrame:
        return family_standings(self.scored)

    @cached_property
    def pairs(self) -> pd.DataFrame:
        return judged(list(every_pair(self.scored)), self.late)

    @cached_property
    def family_pairs(self) -> pd.DataFrame:
        chosen = self.scored[self.scored["method"].isin(contenders(self.scored))]
        return pairs_by(chosen, "graphs", "family", self.late)

    @cached_property
    def cells(self) -> pd.DataFrame:
        return tables.cell_table(self.scores)

    @cached_property
    def error(self) -> pd.DataFrame:
        return tables.error_table(self.cells)

    @cached_property
    def hit_rate(self) -> pd.DataFrame:
        return tables.hit_rate_table(self.cells)

    @cached_property
    def timing(self) -> pd.DataFrame:
        return tables.timing_table(self.runs)

    @cached_property
    def new_records(self) -> list[str]:
        return new_records(self.runs)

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
        return anytime.timed_scores(self.scored, self.audit.traces)

    @cached_property
    def proofs(self) -> pd.DataFrame:
        return anytime.shared_proof_runs(self.runs)

    @cached_property
    def exact(self) -> pd.DataFrame | None:
        return anytime.exact_table(self.proofs) if len(self.proofs) else None

    @cached_property
    def frames(self) -> dict[str, pd.DataFrame]:
        """The tidy tables, by the names of their CSV files."""
        paired = pairs_by(self.scored, "reference", "reference", self.late)
        frames = {
            "methods": self.methods,
            "families": self.family_standings.drop(columns="is_open")
            .set_index(["family", "line"])
            .reset_index(),
            "pairs": self.pairs,
            "family_pairs": self.family_pairs,
            "error": self.error,
            "hit_rate": self.hit_rate,
            "timing": self.timing,
            "summary": tables.summary_table(self.scores),
            "paired": paired.rename(columns={"lead": "error_difference"}),
            "anytime": anytime.anytime_table(self.timed),
            "exact": self.exact,
            "verify": self.verification,
            "verify_hit_rate": self.hits_on_proved,
        }
        return {name: frame for name, frame in frames.items() if frame is not None}
