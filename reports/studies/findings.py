"""Everything that a results folder shows, from its stored runs. Once it is made, it needs no file."""

from collections.abc import Collection
from functools import cached_property
from pathlib import Path

import pandas as pd

from biconpart.instances.formats.stored.results import read_skips
from biconpart.reports.studies import tables
from biconpart.reports.studies.aggregation import aggregate
from biconpart.reports.studies.audit import Audit
from biconpart.reports.studies.failures import failure_table
from biconpart.reports.studies.leads import Lead, family_leads, overall_lead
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
from biconpart.reports.studies.proofs import proof_standings
from biconpart.reports.studies.scores import BOUND, CELL, against_bounds, score
from biconpart.reports.studies.standings import family_standings
from biconpart.reports.studies.terms import skipped_in_words, starvation
from biconpart.reports.studies.verdict import Verdict, verdict
from biconpart.reports.studies.verification import (
    against_proofs,
    contradictions,
    new_records,
    verification_table,
)


class Findings:
    """If `strict`, a late run counts as failed. The runs whose keys are `checked` are not checked again.

    `stored` are the runs as they count, and `runs` the same with their scores.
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
        self.stored = with_failures(stored, (late_runs(stored) if strict else {}) | self.audit.faults)
        self.runs = score(self.stored, self.audit.traces)
        self.skipped = skipped_in_words(self.runs, read_skips(folder))
        self.late = dict.fromkeys(self.runs["method"][self.runs["scored_late"]], "is late")
        self.failures = failure_table(folder, self.runs)
        self.example = self.audit.example(self.runs)
        self.contradictions = [
            f"{stored['instance'][place]}: {stored['method'][place]}: {fault}"
            for place, fault in self.audit.faults.items()
        ] + contradictions(self.runs)

    def label(self, method: str) -> str:
        """As every table and chart shows it."""
        return f"{method} (late)" if method in self.late else method

    @cached_property
    def order(self) -> list[str]:
        """Of the methods in every table and chart: the contenders before the others, and the best first."""
        chosen = contenders(self.runs)
        return sorted(self.methods["method"], key=lambda method: method not in chosen)

    @cached_property
    def verdict(self) -> Verdict:
        lead = overall_lead(self.runs, self.by_instance, self.late)
        return verdict(self.runs, lead, self.totals, self.late)

    @cached_property
    def family_leads(self) -> list[Lead]:
        return family_leads(self.runs, self.by_instance, self.late)

    @cached_property
    def new_records(self) -> list[str]:
        return new_records(self.runs)

    @cached_property
    def scores(self) -> pd.DataFrame:
        """A row for each run and reference."""
        return pd.concat([self.runs, against_bounds(self.runs)], ignore_index=True)

    @cached_property
    def totals(self) -> pd.DataFrame:
        """Each method over all of its own runs."""
        return aggregate(self.runs, ["method"])

    @cached_property
    def methods(self) -> pd.DataFrame:
        return tables.method_figures(self.runs, self.totals)

    @cached_property
    def families(self) -> pd.DataFrame:
        return family_standings(self.runs)

    @cached_property
    def by_instance(self) -> pd.DataFrame:
        table = aggregate(self.runs, ["wide_family", "instance", "reference", "method"])
        return table.rename(columns={"wide_family": "family"})

    @cached_property
    def cells(self) -> pd.DataFrame:
        """By cell, reference and method."""
        return tables.beside_published(aggregate(self.scores, [*CELL, "reference", "method"]))

    @cached_property
    def cells_by_value(self) -> pd.DataFrame:
        """Those against a value that some solution has, so that each run counts once."""
        return self.cells[self.cells["reference"] != BOUND]

    @cached_property
    def timing(self) -> pd.DataFrame:
        """By cell and method, whatever the reference."""
        return tables.beside_published(aggregate(self.runs, [*CELL, "method"]))

    @cached_property
    def references(self) -> pd.DataFrame:
        return tables.reference_figures(self.scores)

    @cached_property
    def pairs(self) -> pd.DataFrame:
        return judged(list(every_pair(self.by_instance)), self.late)

    @cached_property
    def family_pairs(self) -> pd.DataFrame:
        chosen = self.by_instance[self.by_instance["method"].isin(contenders(self.runs))]
        return pairs_by(chosen, "family", self.late)

    @cached_property
    def reference_pairs(self) -> pd.DataFrame:
        return pairs_by(self.by_instance, "reference", self.late)

    @cached_property
    def exact_runs(self) -> pd.DataFrame:
        """If there are none, the next three tables do not exist."""
        return self.runs[self.runs["kind"] == "exact"]

    @cached_property
    def proofs(self) -> pd.DataFrame:
        return proof_standings(self.exact_runs)

    @cached_property
    def verification(self) -> pd.DataFrame:
        """The instances that an exact method tried."""
        tried = self.runs[self.runs["instance"].isin(self.exact_runs["instance"])]
        return verification_table(tried, self.by_instance)

    @cached_property
    def hits_on_proved(self) -> pd.DataFrame:
        return aggregate(against_proofs(self.runs), ["method"])

    @cached_property
    def frames(self) -> dict[str, pd.DataFrame]:
        """The tables as they are written, by the names of their CSV files."""
        figures = {
            "methods": self.methods,
            "families": self.families.rename(columns={"name": "family"}),
            "by_instance": self.by_instance,
            "pairs": self.pairs,
            "family_pairs": self.family_pairs,
            "error": self.cells,
            "hit_rate": self.cells,
            "timing": self.timing,
            "summary": self.references,
            "paired": self.reference_pairs.rename(columns={"lead": "error_difference"}),
            "anytime": self.cells_by_value,
        }
        if len(self.exact_runs):
            figures |= {"exact": self.proofs.drop_duplicates("method"), "verify": self.verification}
            figures |= {"verify_hit_rate": self.hits_on_proved}
        return {name: tables.as_written(name, table) for name, table in figures.items()}
