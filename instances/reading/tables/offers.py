"""A table of links that could be built, each with its cost."""

from dataclasses import replace

from biconpart.instances.amounts import Number, amount
from biconpart.instances.errors import InputError, nearest_names
from biconpart.instances.formats.labels import Labels
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.files import PathLike, blaming
from biconpart.instances.formats.text.names import is_index, plain_name
from biconpart.instances.formats.text.rows import HEADER_ROWS, Rows
from biconpart.instances.instance import Label
from biconpart.instances.reading.foreign import refuse_foreign_bytes
from biconpart.instances.reading.tables.layout import are_positions, familiar_ends, find_columns
from biconpart.instances.reading.tables.nodes import require_no_spills
from biconpart.instances.reading.tables.table import table_below


def read_offers(path: PathLike, labels: Labels, options: ReadOptions) -> list[tuple[Label, Label, Number]]:
    with blaming(path):
        source = Source(path, replace(options, sheet=None))
        refuse_foreign_bytes(source)
        rows = source.rows
        number, places = _find_header(rows, options)
        rows.require_values(places)
        table = table_below(rows, rows.cells[number], number + 1, places[:2])
        require_no_spills(table, rows.delimiter)
        ones, others, costs = (table.columns[place] for place in places)
        offers = zip(
            table.lines,
            ones.cells,
            others.cells,
            costs.numbers(options.decimal, (), table.line_of),
            strict=True,
        )
        return [
            (_node(one, line, labels), _node(other, line, labels), amount(f"the cost in line {line}", cost))
            for line, one, other, cost in offers
        ]


def _find_header(rows: Rows, options: ReadOptions) -> tuple[int, tuple[int, int, int]]:
    """The row that has the heading "cost", and the columns of the two ends and the cost."""
    asked = [str(column) for column in options.columns or ()]
    for number, row in enumerate(rows.cells[:HEADER_ROWS]):
        names = [plain_name(cell) for cell in row]
        if "cost" not in names or sum(map(bool, row)) < 3:
            continue
        pairs = (pair for pair in zip(asked[::2], asked[1::2], strict=False) if not are_positions(pair))
        choices = [found[1] for pair in pairs if (found := find_columns([row], pair))]
        choices += familiar_ends(row)[:1]
        rest = [column for column, name in enumerate(row) if names[column] != "cost" and not is_index(name)]
        if len(rest) == 2:
            choices.append((rest[0], rest[1]))
        if not choices:
            raise InputError("which columns are the two ends of a new link? Head them from and to")
        return number, (*choices[0], names.index("cost"))
    raise InputError("a table of new links needs a header, with the two ends and a column 'cost'")


def _node(typed: str, line: int, labels: Labels) -> Label:
    if (node := labels.find(typed)) not in labels.index:
        raise InputError(
            f"line {line} names {typed!r}, which is not a node{nearest_names(typed, labels.index)}"
        )
    return node
