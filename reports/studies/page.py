"""The report as one HTML page that needs no other file."""

import base64
from pathlib import Path

import jinja2

from biconpart.instances.formats.stored.results import report_names
from biconpart.reports.layout.table import Best, Table
from biconpart.reports.pictures.drawing import draw, render
from biconpart.reports.studies import heat_maps, run_tables
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.gallery import Chart
from biconpart.reports.studies.glossary import family_meanings, method_meaning

TEMPLATE = Path(__file__).parent / "report.html.jinja"


def html_page(findings: Findings, tables: dict[str, Table], charts: list[tuple[Chart, bytes]]) -> str:
    """Each chart comes with its SVG."""
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.tests["best"] = lambda cell: isinstance(cell, Best)
    sections: dict[str, list[tuple[str, str]]] = {"features": [], "time": [], "proofs": []}
    for chart, image in charts:
        sections[chart.section].append((chart.title, _embedded(image, "svg+xml")))
    runs = findings.runs
    return environment.from_string(TEMPLATE.read_text(encoding="utf-8")).render(
        findings=findings,
        tables=tables,
        files=[name for name in report_names(len(findings.exact_runs) > 0) if name != "report.html"],
        failures=run_tables.failures(findings),
        error_maps=heat_maps.error_maps(findings),
        hit_maps=heat_maps.hit_maps(findings),
        time_map=heat_maps.time_map(findings),
        charts=sections,
        drawing=_drawing(findings),
        families=family_meanings(runs),
        methods={
            findings.label(name): method_meaning(runs[runs["method"] == name]) for name in findings.order
        },
        settings=runs[["method", "parameters"]].drop_duplicates().to_numpy().tolist(),
    )


def _drawing(findings: Findings) -> tuple[str, str] | None:
    if findings.example is None:
        return None
    caption, instance, solution = findings.example
    return caption, _embedded(render(draw(instance, solution), "png", dpi=170), "png")


def _embedded(image: bytes, media: str) -> str:
    return f"data:image/{media};base64,{base64.b64encode(image).decode()}"
