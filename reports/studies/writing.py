"""Writes a study's tables, charts and page into a folder."""

from pathlib import Path

import pandas as pd

from biconpart.instances.formats.stored.own_files import list_report_files, report_files, require_replaceable
from biconpart.instances.formats.stored.results import CHARTS
from biconpart.instances.formats.text.cells import csv_text
from biconpart.instances.formats.text.files import write_file
from biconpart.reports.pictures.drawing import render
from biconpart.reports.studies.documents import latex, markdown
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.gallery import gallery
from biconpart.reports.studies.page import html_page


def write_report(findings: Findings, folder: Path) -> None:
    """What an earlier report wrote there, and this one does not, is removed. No other file is touched."""
    files: dict[str, str | bytes] = {f"{name}.csv": _csv(frame) for name, frame in findings.frames.items()}
    files |= {"tables.md": markdown(findings), "tables.tex": latex(findings)}
    charts = [(chart, render(chart.figure, "svg")) for chart in gallery(findings)]
    for chart, image in charts:
        files[f"{CHARTS}/{chart.name}.svg"] = image
        files[f"{CHARTS}/{chart.name}.pdf"] = render(chart.figure, "pdf")
    files["report.html"] = html_page(findings, charts)
    require_replaceable(folder, files)
    earlier = {name for name in report_files(folder) if (folder / name).exists()}
    list_report_files(folder, earlier | files.keys())  # first, so that a kill leaves none of ours unlisted
    for name, content in files.items():
        write_file(folder / name, content)
    for name in earlier - files.keys():
        (folder / name).unlink(missing_ok=True)
    list_report_files(folder, files)


def _csv(frame: pd.DataFrame) -> str:
    rows = ([_csv_cell(value) for value in row] for row in frame.itertuples(index=False))
    return csv_text([frame.columns, *rows])


def _csv_cell(value: object) -> object:
    if value is pd.NA or value != value:
        return ""
    if not isinstance(value, float):
        return value
    return int(value) if value.is_integer() else float(f"{value:.9g}")
