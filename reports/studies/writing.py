"""Writes a study's tables, charts and page into a folder."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from biconpart.instances.formats.stored.own_files import list_report_files, report_files, require_replaceable
from biconpart.instances.formats.stored.results import CHARTS
from biconpart.instances.formats.text.cells import csv_text
from biconpart.instances.formats.text.files import write_file
from biconpart.reports.pictures.drawing import render
from biconpart.reports.studies import run_tables
from biconpart.reports.studies.anytime import trace_table
from biconpart.reports.studies.documents import as_latex, as_markdown, named_tables
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.gallery import gallery
from biconpart.reports.studies.page import html_page


def write_report(findings: Findings, folder: Path) -> None:
    """What an earlier report wrote there, and this one does not, is removed. No other file is touched."""
    frames = findings.frames | {"traces": trace_table(findings.runs)}
    files: dict[str, str | bytes] = {f"{name}.csv": _csv(frame) for name, frame in frames.items()}
    tables = named_tables(findings)
    failures = {"failures": run_tables.failures(findings)} if len(findings.failures) else {}
    files |= {"tables.md": as_markdown(tables | failures), "tables.tex": as_latex(tables)}
    charts = []
    for chart in gallery(findings):
        svg, pdf = _images(chart.figure)
        files |= {f"{CHARTS}/{chart.name}.svg": svg, f"{CHARTS}/{chart.name}.pdf": pdf}
        charts.append((chart, svg))
    files["report.html"] = html_page(findings, tables, charts)
    require_replaceable(folder, files)
    earlier = {name for name in report_files(folder) if (folder / name).exists()}
    list_report_files(folder, earlier | files.keys())  # first, so that a kill leaves none of ours unlisted
    for name, content in files.items():
        write_file(folder / name, content)
    for name in earlier - files.keys():
        (folder / name).unlink(missing_ok=True)
    list_report_files(folder, files)


def _images(figure: Figure) -> tuple[bytes, bytes]:
    """Laid out once for both, since that takes as long as drawing."""
    if layout := figure.get_layout_engine():
        layout.execute(figure)
    figure.set_layout_engine(None)
    return render(figure, "svg", crop=False), render(figure, "pdf", crop=False)


def _csv(frame: pd.DataFrame) -> str:
    rows = ([_csv_cell(value) for value in row] for row in frame.itertuples(index=False))
    return csv_text([frame.columns, *rows])


def _csv_cell(value: object) -> object:
    if value is pd.NA or value != value:
        return ""
    if not isinstance(value, float):
        return value
    return int(value) if value.is_integer() else float(f"{value:.9g}")
