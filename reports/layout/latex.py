"""A table as a LaTeX float with booktabs' rules, in a layout that fits a page."""

import itertools
import textwrap
import unicodedata

from biconpart.reports.layout.table import Best, Table

# Widths are in characters of \footnotesize. The narrowest common page, that of the class article, holds this.
PAGE_WIDTH = 72
WIDEST = 108  # which is shrunk to two thirds there
COLUMN_GAP = 1.5
HEADING_WIDTH = 11
LINE_END = r"\\"
MOST_ROWS = 40  # on one page
FLOATS_AT_ONCE = 10  # LaTeX can hold only so many back

SPECIAL = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
SPECIAL |= {"×": r"$\times$", "≤": r"$\le$", "†": r"\dag{}", "–": "--", "\n": " ", "\r": " "}
SPECIAL |= {character: f"${character}$" for character in "<>|"}
SPECIAL |= {character: f"{{{character}}}" for character in "[]*"}  # a row's \\ would take them as its own
SPECIAL |= {character: "\\" + character for character in "&%$#_{}"}
SPECIAL |= {
    letter: "$\\" + unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda") + "$"
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}


def latex(table: Table, label: str) -> str:
    """A wide table gets turned headings, or is set upright. A long one goes on in further floats."""
    if table.upright and _width(table, [""] * len(table.header)) > WIDEST:
        return latex(table.upright, label)
    header, width = _header(table)
    has_bold = any(isinstance(cell, Best) for row in table.rows for cell in row)
    notes = " ".join([*table.notes, *(["The best figures are bold."] if has_bold else [])])
    lines = []
    for number, blocks in enumerate(_pages(table)):
        caption = [rf"\caption{{{_text(table.title)}.}}", rf"\label{{tab:{label}}}"]
        if number:
            caption = [r"\addtocounter{table}{-1}", rf"\caption[]{{{_text(table.title)} (continued).}}"]
            lines += [r"\clearpage"] if number % FLOATS_AT_ONCE == 0 else []
        tabular = _tabular(table, header, blocks)
        if width > PAGE_WIDTH:
            shrinking = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
            tabular = [shrinking, *tabular[:-1], tabular[-1] + "}"]
        style = r"\smallskip\centering\footnotesize\setlength{\tabcolsep}{3pt}"
        below = [rf"\par\smallskip\parbox{{\linewidth}}{{{_text(notes)}}}"] if notes and not number else []
        lines += [r"\begin{table*}", *caption, style, *tabular, *below, r"\end{table*}"]
    return "\n".join(lines) + "\n"


def _header(table: Table) -> tuple[list[str], float]:
    """The headings, in as much width as there is room for; and the table's width with them."""
    plain, width = list(map(_text, table.header)), _width(table, table.header)
    if width <= PAGE_WIDTH:
        return plain, width
    if table.groups and width > WIDEST:
        turned = [rf"\rotatebox{{90}}{{{name}}}" for name in plain[table.named_by :]]
        return plain[: table.named_by] + turned, width
    stacks = [textwrap.wrap(name, HEADING_WIDTH, break_long_words=False) or [""] for name in table.header]
    sides = ("r" if are_figures else "l" for are_figures in table.are_figures)
    stacked = [
        rf"\shortstack[{side}]{{{LINE_END.join(map(_text, stack))}}}" if len(stack) > 1 else name
        for name, stack, side in zip(plain, stacks, sides, strict=True)
    ]
    return stacked, _width(table, [max(stack, key=len) for stack in stacks])


def _width(table: Table, header: list[str]) -> float:
    return sum(max(map(len, column)) + COLUMN_GAP for column in zip(header, *table.rows, strict=True))


def _pages(table: Table) -> list[list[list[list[str]]]]:
    """For each float its blocks of rows. A block that fits on a page is never split."""
    pages: list[list[list[list[str]]]] = [[]]
    for _, alike in itertools.groupby(table.rows, lambda row: row[: table.named_by]):
        rows = list(alike)
        for first in range(0, len(rows), MOST_ROWS):
            block = rows[first : first + MOST_ROWS]
            if sum(map(len, pages[-1])) + len(block) > MOST_ROWS:
                pages.append([])
            pages[-1].append(block)
    return pages


def _tabular(table: Table, header: list[str], blocks: list[list[list[str]]]) -> list[str]:
    sides = "".join("r" if are_figures else "l" for are_figures in table.are_figures)
    lines = [rf"\begin{{tabular}}{{{sides}}}", r"\toprule", *_groups(table), _row(header), r"\midrule"]
    has_blocks = any(len(block) > 1 for block in blocks)
    for number, (first, *others) in enumerate(blocks):
        lines += [r"\addlinespace"] if has_blocks and number else []
        unnamed = [[""] * table.named_by + row[table.named_by :] for row in others]
        lines += [_row(list(map(_cell, row))) for row in (first, *unnamed)]
    return [*lines, r"\bottomrule", r"\end{tabular}"]


def _groups(table: Table) -> list[str]:
    headings = [rf"\multicolumn{{{len(places)}}}{{c}}{{{_text(name)}}}" for name, places in table.spans]
    rules = "".join(
        rf"\cmidrule(l){{{places.start + 1}-{places.stop}}}" for name, places in table.spans if name
    )
    return [_row(headings), rules] if table.groups else []


def _row(cells: list[str]) -> str:
    return f"{' & '.join(cells)} {LINE_END}"


def _cell(text: str) -> str:
    return rf"\textbf{{{_text(text)}}}" if isinstance(text, Best) else _text(text)


def _text(text: str) -> str:
    return "".join(SPECIAL.get(character, character) for character in text)
