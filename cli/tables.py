"""Tables in the terminal."""

from collections.abc import Iterator

from rich.cells import cell_len

from biconpart.messages import printable
from biconpart.reports.studies.markup import Table

WIDTH = 100


def print_table(table: Table) -> None:
    """Columns that do not fit go on in another block, each behind the first column, so no figure is lost."""
    lines = [[printable(cell) for cell in row] for row in [table.header, *table.rows]]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    print(printable(table.title))
    for block in _blocks(widths):
        for line in lines:
            padding = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
            print(f"  {line[0]}{padding[0]}{''.join(f'  {padding[n]}{line[n]}' for n in block)}".rstrip())
    print()


def _blocks(widths: list[int]) -> Iterator[list[int]]:
    block: list[int] = []
    for column in range(1, len(widths)):
        if block and sum(2 + widths[n] for n in (0, *block, column)) > WIDTH:
            yield block
            block = []
        block.append(column)
    yield block
