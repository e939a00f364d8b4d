"""A table as Markdown, and as HTML for a notebook."""

import re
from html import escape

from biconpart.reports.layout.table import Best, Table

MOST_COLUMNS = 16  # with more, a table is set upright


def markdown(table: Table) -> str:
    table = narrow(table)
    rule = ["---:" if are_figures else "---" for are_figures in table.are_figures]
    lines = [map(_markdown, table.full_header), rule, *(map(_markdown, row) for row in table.rows)]
    body = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    return f"## {_markdown(table.title)}\n\n{body}" + (f"\n{_markdown(table.note)}\n" if table.note else "")


def html(table: Table) -> str:
    table = narrow(table)
    groups = "".join(f'<th colspan="{length}">{escape(name)}</th>' for name, length in table.groups)
    header = "".join(f"<th>{escape(name)}</th>" for name in table.header)
    head = "".join(f"<tr>{row}</tr>" for row in (groups, header) if row)
    body = "".join(f"<tr>{''.join(map(_html, row))}</tr>" for row in table.rows)
    note = f"<p><small>{escape(table.note)}</small></p>" if table.note else ""
    return (
        f"<p><b>{escape(table.title)}</b></p><table><thead>{head}</thead><tbody>{body}</tbody></table>{note}"
    )


def narrow(table: Table) -> Table:
    return table.upright if table.upright and len(table.header) > MOST_COLUMNS else table


def _markdown(text: str) -> str:
    escaped = re.sub(r"([\\`*_\[\]<>|&$~#])", r"\\\1", " ".join(text.splitlines()))
    return f"**{escaped}**" if isinstance(text, Best) else escaped


def _html(cell: str) -> str:
    return f"<td><b>{escape(cell)}</b></td>" if isinstance(cell, Best) else f"<td>{escape(cell)}</td>"
