"""A table of text, for a terminal, a notebook, Markdown and LaTeX."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass

from rich.cells import cell_len

from biconpart.instances.formats.text.cells import printable

WIDTH = 100  # of a terminal
LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "α": r"$\alpha$"}
LATEX |= {
    "×": r"$\times$",
    "–": "--",
    "<": r"$<$",
    ">": r"$>$",
    "|": r"$|$",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
LATEX |= {character: "\\" + character for character in "&%$#_{}"}


@dataclass(frozen=True)
class Table:
    """Each of `groups` heads an equal share of the columns after the first."""

    title: str
    header: list[str]
    rows: list[list[str]]
    groups: tuple[str, ...] = ()

    def text(self) -> str:
        """Columns that do not fit go on in another block, each behind the first column, so none is lost."""
        lines = [[printable(cell) for cell in row] for row in [self.header, *self.rows]]
        widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
        shown = [printable(self.title)]
        for block in _blocks(widths):
            for line in lines:
                padding = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
                cells = [line[0] + padding[0], *(padding[column] + line[column] for column in block)]
                shown.append("  ".join(["", *cells]).rstrip())
        return "\n".join(shown) + "\n"

    def html(self) -> str:
        header = "".join(f"<th>{html.escape(name)}</th>" for name in self.header)
        rows = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in self.rows)
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        table = f"<table><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table>"
        return f"<p><b>{html.escape(self.title)}</b></p>{table}"

    def markdown(self) -> str:
        header = list(self.header)
        for group, columns in self._spans():
            for column in columns:
                header[column] = f"{group} {header[column]}"
        rule = ["---", *["---:"] * (len(header) - 1)]
        lines = [map(_markdown, header), rule, *(map(_markdown, row) for row in self.rows)]
        return f"## {_markdown(self.title)}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)

    def latex(self) -> str:
        header, *rows = (" & ".join(map(_latex, row)) + r" \\" for row in [self.header, *self.rows])
        spans = "".join(
            rf" & \multicolumn{{{len(columns)}}}{{c}}{{{_latex(group)}}}" for group, columns in self._spans()
        )
        lines = [
            r"\begin{table*}",
            r"\centering\footnotesize\setlength{\tabcolsep}{3pt}",
            rf"\caption{{{_latex(self.title)}}}",
            r"\adjustbox{max width=\linewidth}{%",
            rf"\begin{{tabular}}{{l{'r' * (len(self.header) - 1)}}}",
            r"\toprule",
            *([spans + r" \\"] if spans else []),
            header,
            r"\midrule",
            *rows,
            r"\bottomrule",
            r"\end{tabular}}",
            r"\end{table*}",
        ]
        return "\n".join(lines) + "\n"

    def _spans(self) -> list[tuple[str, range]]:
        width = (len(self.header) - 1) // max(len(self.groups), 1)
        return [(group, range(1 + n * width, 1 + (n + 1) * width)) for n, group in enumerate(self.groups)]


def _blocks(widths: list[int]) -> Iterator[list[int]]:
    block: list[int] = []
    for column in range(1, len(widths)):
        if block and sum(2 + widths[n] for n in (0, *block, column)) > WIDTH:
            yield block
            block = []
        block.append(column)
    yield block


def _markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$~#])", r"\\\1", text)


def _latex(text: str) -> str:
    return "".join(LATEX.get(character, character) for character in text)
