"""Everything that a results folder shows, rebuilt from its stored runs."""

from functools import cached_property
from pathlib import Path

import pandas as pd

from biconpart.instances.formats.text.cells import csv_text
from biconpart.instances.formats.text.files import write_file
from biconpart.reports import display, tables
from biconpart.reports.display import Table
from biconpart.reports.scores import load_runs, score
from biconpart.reports.statistics import paired_tests
from biconpart.reports.verification import contradictions, hits_on_proved, verification_table

LATEX_NOTE = "% Needs \\usepackage{booktabs,adjustbox}.\n"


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
        self.failures = self.runs[self.runs["failed"]][["instance", "method", "seed", "failure"]]

    @cached_property
    def verification(self) -> pd.DataFrame | None:
        """The instances that an exact method tried, if any."""
        tried = self.runs["instance"][self.runs["kind"] == "exact"]
        return None if tried.empty else verification_table(self.runs[self.runs["instance"].isin(tried)])

    def cell_tables(self) -> list[Table]:
        return [display.errors(self.error), display.hit_rates(self.hit_rate), display.timings(self.timing)]

    def overall_tables(self) -> list[Table]:
        return [display.summary(self.summary), *([display.pairs(self.pairs)] if len(self.pairs) else [])]

    def proof_tables(self) -> list[Table]:
        if self.verification is None:
            return []
        forms = {"seconds_to_prove": ".2f", "upper_bound": ".10g", "proved_by": ""}
        shown = [display.plain_table("Heuristics against proofs", self.verification, forms)]
        if len(hits := hits_on_proved(self.runs, self.verification)):
            shown.append(display.plain_table("Proved optima found", hits, {"hit_rate": ".0%"}))
        return shown

    def failure_tables(self) -> list[Table]:
        return [display.plain_table("Failed runs", self.failures)] if len(self.failures) else []

    def write(self) -> None:
        from biconpart.reports.page import html_page

        frames = {"error": self.error, "hit_rate": self.hit_rate, "timing": self.timing}
        frames |= {"summary": self.summary, "paired": self.pairs}
        if self.verification is not None:
            frames |= {
                "verify": self.verification,
                "verify_hit_rate": hits_on_proved(self.runs, self.verification),
            }
        for name, frame in frames.items():
            rows = ([_csv_cell(value) for value in row] for row in frame.itertuples(index=False))
            write_file(self.folder / f"{name}.csv", csv_text([frame.columns, *rows]))
        shown = [*display.paper_shaped(self.error, self.hit_rate, self.timing), *self.overall_tables()]
        write_file(
            self.folder / "tables.md", "\n".join(table.markdown() for table in shown + self.failure_tables())
        )
        write_file(self.folder / "tables.tex", LATEX_NOTE + "\n".join(table.latex() for table in shown))
        write_file(self.folder / "report.html", html_page(self))


def _csv_cell(value: object) -> object:
    if not isinstance(value, float):
        return value
    if value != value:
        return ""
    return int(value) if value.is_integer() else float(f"{value:.9g}")
