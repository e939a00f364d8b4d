"""Writes a study's tables, charts and page into a folder."""

import contextlib
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from biconpart.instances.formats.stored.results import CHARTS, TABLES
from biconpart.instances.formats.text.cells import csv_text
from biconpart.instances.formats.text.files import write_file
from biconpart.reports.pictures.drawing import render
from biconpart.reports.studies.documents import latex, markdown
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.gallery import NAMES, Chart, gallery
from biconpart.reports.studies.page import html_page


def write_report(findings: Findings, folder: Path) -> None:
    """What an earlier report wrote there, and this one does not, is removed."""
    for name, frame in findings.frames.items():
        rows = ([_csv_cell(value) for value in row] for row in frame.itertuples(index=False))
        write_file(folder / f"{name}.csv", csv_text([frame.columns, *rows]))
    write_file(folder / "tables.md", markdown(findings))
    write_file(folder / "tables.tex", latex(findings))
    charts = gallery(findings)
    write_file(
        folder / "report.html", html_page(findings, [(chart, _save(chart, folder)) for chart in charts])
    )
    _remove(folder / f"{name}.csv" for name in TABLES if name not in findings.frames)
    drawn = {chart.name for chart in charts}
    old = (path for path in (folder / CHARTS).glob("*") if NAMES.fullmatch(path.name))
    _remove(path for path in old if path.stem not in drawn)


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(FileNotFoundError):
            path.unlink()


def _save(chart: Chart, folder: Path) -> bytes:
    image = render(chart.figure, "svg")
    write_file(folder / CHARTS / f"{chart.name}.svg", image)
    write_file(folder / CHARTS / f"{chart.name}.pdf", render(chart.figure, "pdf"))
    return image


def _csv_cell(value: object) -> object:
    if value is pd.NA or value != value:
        return ""
    if not isinstance(value, float):
        return value
    return int(value) if value.is_integer() else float(f"{value:.9g}")
