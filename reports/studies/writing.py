"""Writes a study's tables and page into its folder."""

from biconpart.instances.formats.text.cells import csv_text
from biconpart.instances.formats.text.files import write_file
from biconpart.reports.pictures.drawing import render
from biconpart.reports.studies import display
from biconpart.reports.studies.anytime import anytime_table
from biconpart.reports.studies.gallery import proof_charts, time_charts
from biconpart.reports.studies.page import html_page
from biconpart.reports.studies.study import Study

LATEX_NOTE = "% Needs \\usepackage{booktabs,adjustbox}.\n"


def write_report(study: Study) -> None:
    frames = {
        "error": study.error,
        "hit_rate": study.hit_rate,
        "timing": study.timing,
        "summary": study.summary,
        "paired": study.pairs,
        "anytime": anytime_table(study.timed),
        "exact": study.exact,
        "verify": study.verification,
        "verify_hit_rate": study.hits_on_proved,
    }
    for name, frame in frames.items():
        if frame is not None:
            rows = ([_csv_cell(value) for value in row] for row in frame.itertuples(index=False))
            write_file(study.folder / f"{name}.csv", csv_text([frame.columns, *rows]))
    shown = [*display.paper_shaped(study.error, study.hit_rate, study.timing), *study.overall_tables()]
    markdown = "\n".join(table.markdown() for table in shown + study.failure_tables())
    write_file(study.folder / "tables.md", markdown)
    write_file(study.folder / "tables.tex", LATEX_NOTE + "\n".join(table.latex() for table in shown))
    over_time, of_proofs = time_charts(study), proof_charts(study)
    images = {chart.name: render(chart.figure, "svg") for chart in over_time + of_proofs}
    for chart in over_time + of_proofs:
        write_file(study.folder / "charts" / f"{chart.name}.svg", images[chart.name])
        write_file(study.folder / "charts" / f"{chart.name}.pdf", render(chart.figure, "pdf"))
    titled = [[(chart.title, images[chart.name]) for chart in charts] for charts in (over_time, of_proofs)]
    write_file(study.folder / "report.html", html_page(study, titled[0], titled[1]))


def _csv_cell(value: object) -> object:
    if not isinstance(value, float):
        return value
    if value != value:
        return ""
    return int(value) if value.is_integer() else float(f"{value:.9g}")
