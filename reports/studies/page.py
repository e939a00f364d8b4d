"""The report as one HTML page that needs no other file."""

import base64
from pathlib import Path

import jinja2

from biconpart.reports.pictures.drawing import draw, render
from biconpart.reports.studies import details, digest
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.gallery import Chart
from biconpart.reports.studies.heat_maps import error_maps, hit_maps

TEMPLATE = Path(__file__).parent / "report.html.jinja"


def html_page(findings: Findings, charts: list[tuple[Chart, bytes]]) -> str:
    """Each chart comes with its SVG."""
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    sections: dict[str, list[tuple[str, str]]] = {"features": [], "time": [], "proofs": []}
    for chart, image in charts:
        sections[chart.section].append((chart.title, _embedded(image, "svg+xml")))
    return environment.from_string(TEMPLATE.read_text(encoding="utf-8")).render(
        findings=findings,
        overall=digest.overall_tables(findings) + details.terms_tables(findings),
        pairs=digest.pair_tables(findings),
        families=digest.family_verdicts(findings),
        family_tables=digest.family_tables(findings)[2:],  # the heat maps show the first two
        error_maps=error_maps(findings),
        hit_maps=hit_maps(findings),
        charts=sections,
        proofs=details.exact_tables(findings) + details.proof_tables(findings),
        failures=details.failure_tables(findings),
        every_cell=details.cell_tables(findings),
        drawing=_drawing(findings),
        settings=findings.runs[["method", "parameters"]].drop_duplicates().to_numpy().tolist(),
    )


def _drawing(findings: Findings) -> tuple[str, str] | None:
    if findings.example is None:
        return None
    caption, instance, solution = findings.example
    return caption, _embedded(render(draw(instance, solution), "png", dpi=170), "png")


def _embedded(image: bytes, media: str) -> str:
    return f"data:image/{media};base64,{base64.b64encode(image).decode()}"
