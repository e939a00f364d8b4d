"""Tables and paragraphs for a terminal, laid out by rich. A user's text is never read as markup."""

import io
import shutil
import sys
import textwrap

from rich import table as rich
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.text import Text

from biconpart.instances.formats.text.cells import printable
from biconpart.reports.layout.table import Best, Table

WIDEST = 100  # characters; longer lines are hard to read
INDENT, GAP = 2, 2
UNBROKEN = 16  # characters; a cell up to this long never wraps


class Terminal:
    """Gives text to print. It is `styled` if it may hold the codes for bold."""

    def __init__(self, width: int = WIDEST, styled: bool = False) -> None:
        self._width, self._styled = width, styled

    @classmethod
    def of_stdout(cls) -> "Terminal":
        console = Console(file=sys.stdout)
        styled = console.is_terminal and not (console.is_dumb_terminal or console.legacy_windows)
        return cls(min(shutil.get_terminal_size((WIDEST, 0)).columns, WIDEST), styled)

    def heading(self, text: str) -> str:
        return self._shown(Text(printable(text), style="bold"), self._width)

    def paragraph(self, text: str) -> str:
        return self._indented(Text(printable(text)))

    def table(self, table: Table) -> str:
        """Words wrap to fit. If that is not enough the lines get longer, so that no figure is ever cut."""
        if table.upright and _width(table) > self._width:
            table = table.upright
        if table.groups:
            body = self._indented(_grouped(table), _width(table))
        else:
            places = range(len(table.header))
            least = INDENT + sum(_least_width(table, place) + GAP for place in places) - GAP
            body = self._indented(_plain(table, places), least)
        return self.heading(table.title) + body + "".join(map(self.paragraph, table.notes))

    def _indented(self, content: RenderableType, least_width: int = 0) -> str:
        """Not by rich's Padding, which would crop a table that is too wide."""
        return textwrap.indent(self._shown(content, max(self._width, least_width) - INDENT), " " * INDENT)

    def _shown(self, content: RenderableType, width: int) -> str:
        text = io.StringIO()
        console = Console(
            file=text,
            width=width,
            height=1,  # or it would ask the terminal for both
            force_terminal=self._styled,
            force_jupyter=False,
            legacy_windows=False,
        )
        console.print(content, crop=False)
        return "".join(f"{line.rstrip()}\n" for line in text.getvalue().splitlines())


def _plain(table: Table, places: range, title: str | None = None) -> rich.Table:
    """Of the columns at these places."""
    shown = rich.Table(box=None, padding=(0, 0, 0, GAP), pad_edge=False, header_style="")
    if title is not None:
        shown.title, shown.min_width = Text(title or " "), cell_len(title)
        shown.title_justify = "right"
    for place in places:
        least = _least_width(table, place)
        widest = max(map(cell_len, [table.header[place], *table.columns[place]]))
        shown.add_column(
            _text(table.header[place]),
            justify="right" if table.are_figures[place] else "left",
            min_width=least,
            no_wrap=widest <= least,
        )
    for row in table.rows:
        shown.add_row(*(_text(row[place]) for place in places))
    return shown


def _grouped(table: Table) -> rich.Table:
    """rich has no heading over several columns, so each group is a table of its own."""
    shown = rich.Table(box=None, padding=(0, 0, 0, GAP + 1), pad_edge=False, show_header=False)
    shown.add_row(*(_plain(table, places, title) for title, places in table.spans))
    return shown


def _text(cell: str) -> Text:
    return Text(printable(cell), style="bold" if isinstance(cell, Best) else "", overflow="fold")


def _width(table: Table) -> int:
    """With no cell wrapped."""
    content = _grouped(table) if table.groups else _plain(table, range(len(table.header)))
    return INDENT + Console(width=sys.maxsize, height=1).measure(content).maximum


def _least_width(table: Table, place: int) -> int:
    words = table.header[place].split()
    for cell in table.columns[place]:
        words += [cell] if table.are_figures[place] or len(cell) <= UNBROKEN else cell.split()
    return max((cell_len(printable(word)) for word in words), default=1)
