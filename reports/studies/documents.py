"""A study's tables for a paper, as LaTeX and as Markdown."""

from biconpart.reports.studies import details, digest
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.markup import Table

LATEX_NOTE = "% Needs \\usepackage{booktabs,adjustbox}.\n"


def latex(findings: Findings) -> str:
    return LATEX_NOTE + "\n".join(table.latex() for table in _tables(findings))


def markdown(findings: Findings) -> str:
    return "\n".join(table.markdown() for table in _tables(findings) + details.failure_tables(findings))


def _tables(findings: Findings) -> list[Table]:
    return [
        *details.paper_tables(findings),
        *digest.overall_tables(findings),
        *digest.pair_tables(findings),
        *digest.family_tables(findings),
        *digest.family_verdicts(findings),
        *details.exact_tables(findings),
        *details.terms_tables(findings),
    ]
