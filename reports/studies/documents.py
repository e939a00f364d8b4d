"""A study's tables for a paper, by name, as LaTeX and as Markdown."""

from collections.abc import Callable, Iterable

from biconpart.instances.errors import InputError
from biconpart.reports.layout import latex, markup
from biconpart.reports.layout.table import Table
from biconpart.reports.studies import figure_tables, pair_tables, proof_tables, run_tables
from biconpart.reports.studies.findings import Findings

LATEX_NOTE = "% Needs \\usepackage{booktabs,graphicx}.\n"

# A table that is also a CSV file has that file's name.
TABLES: dict[str, Callable[[Findings], Table]] = {
    "terms": run_tables.terms,
    "methods": figure_tables.methods,
    "families": figure_tables.families,
    "leaders": pair_tables.leaders,
    "pairs": pair_tables.pairs,
    "family_pairs": pair_tables.family_pairs,
    "summary": figure_tables.summary,
    "paired": pair_tables.paired,
    "paper": figure_tables.paper,
    "error": figure_tables.error,
    "hit_rate": figure_tables.hit_rate,
    "timing": figure_tables.timing,
    "anytime": figure_tables.anytime,
    "by_instance": figure_tables.by_instance,
}
PROOF_TABLES: dict[str, Callable[[Findings], Table]] = {
    "exact": proof_tables.exact,
    "verify": proof_tables.verify,
    "verify_hit_rate": proof_tables.verify_hit_rate,
}


def named_tables(findings: Findings, name: str | None = None) -> dict[str, Table]:
    """The one of that name, or all that have rows."""
    known = _known(findings)
    if name is None:
        return tables_with_rows(findings, known)
    if not isinstance(name, str) or name not in known:
        raise InputError(f"the study has no table {name!r}; it has {', '.join(known)}")
    return {name: known[name](findings)}


def tables_with_rows(findings: Findings, names: Iterable[str]) -> dict[str, Table]:
    known = _known(findings)
    tables = {name: known[name](findings) for name in names if name in known}
    return {name: table for name, table in tables.items() if table.rows}


def _known(findings: Findings) -> dict[str, Callable[[Findings], Table]]:
    return TABLES | (PROOF_TABLES if len(findings.exact_runs) else {})


def as_latex(tables: dict[str, Table]) -> str:
    return LATEX_NOTE + "\n".join(latex.latex(table, name) for name, table in tables.items())


def as_markdown(tables: dict[str, Table]) -> str:
    return "\n".join(map(markup.markdown, tables.values()))
