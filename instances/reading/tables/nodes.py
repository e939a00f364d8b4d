"""A table with a row for each node: weights, capacities, roots, positions."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from biconpart.instances.amounts import as_written
from biconpart.instances.doubts import doubt
from biconpart.instances.errors import InputError
from biconpart.instances.formats.columns import Column, by_heading
from biconpart.instances.formats.labels import Labels
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.names import is_index, plain_name
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.formats.text.rows import HEADER_ROWS, Row, Rows, split_rows
from biconpart.instances.formats.text.workbook import NODE_SHEETS
from biconpart.instances.instance import Label
from biconpart.instances.measures import MEGAWATT
from biconpart.instances.reading.schema.presets import MODEL_COLUMNS, AmountPreset, amount_preset_for
from biconpart.instances.reading.schema.states import state_schema
from biconpart.instances.reading.tables.table import Table, cell_of, may_be_units, table_below

TOTALS = ("total", "sum")
NODE_NAMES = (
    "node nodeid id bus busid busi vertex name nodename label site station osmid idx idtag index fid".split()
)


@dataclass(frozen=True)
class NodeTable:
    """Its columns have a cell for each of the `nodes`."""

    nodes: Sequence[Label]
    columns: Sequence[Column]


def node_rows(source: Source) -> Rows:
    if book := source.book:
        asked = source.options.sheet if source.options.radius else None
        return book.rows(book.link_sheet(asked) if asked else book.named(NODE_SHEETS) or book.names[0])
    if source.ending != ".tntp":
        return source.rows
    rows = split_rows(source.text.replace(";", ""), "space")  # its rows end in a semicolon
    if rows.cells and [looks_numeric(cell) for cell in rows.cells[0] if cell] == [True] * 3:
        return replace(rows, cells=[("node", "x", "y"), *rows.cells], lines=[0, *rows.lines])
    return rows


def read_node_table(rows: Rows, labels: Labels, options: ReadOptions) -> NodeTable:
    number, key = _find_header(rows, labels, options.node_column)
    table = table_below(rows, rows.cells[number], number + 1, [key])
    table.columns[key].require_usable()
    require_no_spills(table, rows.delimiter)
    nodes = list(map(labels.find, table.columns[key].cells))
    if "" in nodes:
        raise InputError(f"{table.line_of(nodes.index(''))} names no node")
    preset = amount_preset_for(table.header)
    if preset and table.header[key] == preset.node:
        return _added_up(table, nodes, preset, labels, options)
    first: dict[Label, int] = {}
    for row, node in enumerate(nodes):
        is_a_total = node not in labels.index and plain_name(str(node)) in TOTALS
        if not is_a_total and table.rows[first.setdefault(node, row)] != table.rows[row]:
            raise InputError(f"{table.line_of(row)} lists node {node!r} again, with other values")
    if len(first) < len(nodes):
        table = table.only(list(first.values()))
    return NodeTable(list(first), described_by(table, [key]))


def described_by(table: Table, skipped: Iterable[int]) -> list[Column]:
    """The columns that have a heading."""
    headings = [heading.casefold() for heading in table.header if heading]
    if repeated := [heading for heading in headings if headings.count(heading) > 1]:
        raise InputError(f"the header has the column {repeated[0]!r} twice")
    skipped = set(skipped)
    columns = [
        column
        for place, column in enumerate(table.columns)
        if place not in skipped and not is_index(cell_of(table.header, place))
    ]
    if not any(MODEL_COLUMNS.get(heading) for heading in table.header):
        return columns
    return [
        replace(column, stated_unit=MODEL_COLUMNS[column.heading], of_a_model=True)
        if column.heading in MODEL_COLUMNS
        else column
        for column in columns
    ]


def require_no_spills(table: Table, delimiter: str) -> None:
    width = len(table.header)
    for row, line in (
        zip(table.rows, table.lines, strict=True) if max(map(len, table.rows), default=0) > width else ()
    ):
        if any(row[width:]):
            raise InputError(
                f"line {line} has more cells than the header; put a cell with {delimiter!r} in quotes"
            )


def key_columns(header: Row, asked: str | None) -> list[int]:
    """The columns that may name the nodes. An unnamed index comes last."""
    if asked is not None and asked.isdecimal() and asked not in header:
        return [int(asked) - 1] if 0 < int(asked) <= len(header) else []
    if asked is None and (preset := amount_preset_for(header)):
        return [header.index(preset.node)]
    wanted = NODE_NAMES if asked is None else (plain_name(asked),)
    named = [column for column, name in enumerate(header) if plain_name(name) in wanted]
    return [*named, 0] if asked is None and is_index(header[0]) else named


def _find_header(rows: Rows, labels: Labels, asked: str | None) -> tuple[int, int]:
    """The last heading above the first known node, in the column of names that matches the links best."""

    def below(number: int, column: int) -> list[Label]:
        return [labels.find(cell_of(row, column)) for row in rows.cells[number + 1 :]]

    found: list[tuple[int, int, int, int]] = []  # the rows that match, the header, the rank and the column
    for number, row in enumerate(rows.cells[:HEADER_ROWS]):
        if any(labels.find(cell_of(row, column)) in labels.index for *_, column in found):
            break
        above = [column for _, other, _, column in found if other == number - 1]
        if not (above and may_be_units(row, rows.cells[number - 1], above[:1])):
            for rank, column in enumerate(key_columns(row, asked)):
                found.append(
                    (sum(node in labels.index for node in below(number, column)), number, -rank, column)
                )
    if not found or not max(found)[0]:
        needed = "'node', 'id' or 'name'" if asked is None else repr(asked)
        raise InputError(
            f"a node table needs a column {needed} that matches the links; --node-column names another"
        )
    most, number, _, key = max(found)
    header = rows.cells[number]
    # A GeoPackage numbers its rows by itself, so its own key gives way to any other.
    rivals = [column for *rest, _, column in found if rest == [most, number] and header[column] != "fid"]
    if len(rivals) > 1 and len({tuple(below(number, column)) for column in rivals}) > 1:
        names = [header[column] or str(column + 1) for column in rivals]
        doubt(
            "several columns of the node table name the nodes of the links, and not alike",
            {f"to match column {name!r}": {"node_column": name} for name in names},
        )
    return number, rivals[0] if rivals else key


def _added_up(
    table: Table, nodes: list[Label], preset: AmountPreset, labels: Labels, options: ReadOptions
) -> NodeTable:
    """Rows that are out of service count for nothing. A node without a load has none."""
    columns = by_heading(table.columns)
    states = state_schema(columns, options, False, is_alone=False)
    amounts, scalings = (
        columns[heading].numbers(options.decimal, options.missing_marks, table.line_of)
        if heading in columns
        else [1] * len(nodes)
        for heading in (preset.amount, "scaling")
    )
    totals = defaultdict(Decimal, dict.fromkeys(labels.index if preset.role == "load" else (), Decimal(0)))
    for row, node in enumerate(nodes):
        if not any(columns[heading].cells[row] in dead for heading, dead in states.items()):
            totals[node] += as_written(amounts[row] or 0) * as_written(
                1 if scalings[row] is None else scalings[row]
            )
    column = replace(columns[preset.amount], cells=list(map(float, totals.values())), stated_unit=MEGAWATT)
    return NodeTable(list(totals), [replace(column, heading=preset.role), replace(column, of_a_model=True)])
