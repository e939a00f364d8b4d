"""A table of text, and its Markdown and LaTeX."""

import re
from dataclasses import dataclass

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


def _markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$~#])", r"\\\1", text)


def _latex(text: str) -> str:
    return "".join(LATEX.get(character, character) for character in text)
