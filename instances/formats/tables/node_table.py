"""A table with one row for each node: weights, capacities, roots, positions."""

from collections.abc import Sequence
from dataclasses import replace

from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.layers.geometry import with_position_columns
from biconpart.instances.formats.network import Labels, Network
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.names import POINT_NAMES, X_NAMES, Y_NAMES, is_index, plain_name
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.formats.text.rows import COMMENT_MARKS, HEADER_ROWS, Row, Rows, split_rows
from biconpart.instances.formats.text.workbook import NODE_SHEETS

NODE_NAMES = tuple(
    "node nodeid id bus busid busi vertex name nodename label site station osmid idx idtag index".split()
)


def node_rows(source: Source) -> Rows:
    if book := source.book:
        asked = source.options.sheet if source.options.radius else None
        rows = book.rows(book.link_sheet(asked) if asked else book.named(NODE_SHEETS) or book.names[0])
    elif source.ending == ".tntp":  # its rows end in a semicolon
        rows = split_rows(source.text.replace(";", ""), "space")
        if rows.cells and [looks_numeric(cell) for cell in rows.cells[0] if cell] == [True] * 3:
            rows = replace(rows, cells=[("node", "x", "y"), *rows.cells], lines=[0, *rows.lines])
    else:
        rows = source.rows
    return with_position_columns(rows)


def add_node_table(network: Network, rows: Rows, key_name: str | None) -> None:
    """Each column becomes an attribute. Nodes that no link names are added."""
    labels = Labels(network.nodes)
    number, key = _find_header(rows, labels, key_name)
    header = rows.cells[number]
    listed: dict[object, tuple[Row, int]] = {}
    linked = len(network.nodes)
    start = number + 1
    if start < len(rows.cells) and _may_be_units(rows.cells[start], header, key, labels):
        warn(f"line {rows.lines[start]} of the node table was taken for the units of the columns")
        start += 1
    for row, line in zip(rows.cells[start:], rows.lines[start:], strict=True):
        node = labels.find(row[key] if key < len(row) else "")
        if row == header or (row[0].startswith(COMMENT_MARKS) and labels.find(row[0]) not in labels.index):
            continue
        if node not in labels.index and plain_name(str(node)) in ("total", "sum"):
            continue
        if node == "":
            raise InputError(f"line {line} names no node")
        if listed.setdefault(node, (row, line))[0] != row:
            raise InputError(f"line {line} lists node {node!r} again, with other values")
        if node not in labels.index:
            labels.index[node] = len(network.nodes)
            network.nodes.append(node)
    body = replace(
        rows, cells=[row for row, _ in listed.values()], lines=[line for _, line in listed.values()]
    )
    add_columns(network, body, header, key, [labels.index[node] for node in listed])
    if unlinked := network.nodes[linked:]:
        warn(f"{len(unlinked)} node(s) of the node table have no link, such as {unlinked[0]!r}")


def add_columns(network: Network, body: Rows, header: Row, key: int | None, places: Sequence[int]) -> None:
    """`places` has the node of each row. A column replaces the attribute of the same name."""
    names = [name.lstrip("#% ") for name in header]
    plain = [plain_name(name) for name in names if plain_name(name)]
    if repeated := [name for name in plain if plain.count(name) > 1]:
        raise InputError(f"the header has the column {repeated[0]!r} twice")
    for row, line in zip(body.cells, body.lines, strict=True):
        if any(row[len(header) :]):
            raise InputError(
                f"line {line} has more cells than the header; put a cell with {body.delimiter!r} in quotes"
            )
    body.require_values([] if key is None else [key])
    if set(plain) & set(X_NAMES) and set(plain) & set(Y_NAMES):  # so no earlier position may mix with these
        for old in [old for old in network.attributes if plain_name(old) in X_NAMES + Y_NAMES + POINT_NAMES]:
            del network.attributes[old]
        if not network.lines:
            network.positions = None
            network.places = {}
            network.coordinates = body.coordinates
    for column, name in enumerate(names):
        if not name or column == key:
            continue
        for old in [old for old in network.attributes if plain_name(old) == plain_name(name)]:
            del network.attributes[old]
        cells = zip(places, body.cells, strict=True)
        network.attributes[name] = {
            place: row[column] for place, row in cells if column < len(row) and row[column]
        }
        network.unusable.pop(plain_name(name), None)
        try:
            body.require_values([column])
        except InputError as error:  # it matters only if the column is used
            network.unusable[name] = f"the column {name!r}: {error}"
    network.on_request -= set(plain)
    network.semicolons = body.semicolons


def key_columns(header: Row, asked: str | None) -> list[int]:
    """The columns that may name the nodes. An unnamed index comes last."""
    if asked is not None and asked.isdecimal() and asked not in header:
        return [int(asked) - 1] if 0 < int(asked) <= len(header) else []
    wanted = NODE_NAMES if asked is None else (plain_name(asked),)
    named = [column for column, name in enumerate(header) if plain_name(name) in wanted]
    return [*named, 0] if asked is None and is_index(header[0]) else named


def _find_header(rows: Rows, labels: Labels, asked: str | None) -> tuple[int, int]:
    """The last heading above the first known node, in the column of names that matches the links best."""
    found: list[tuple[int, int, int, int]] = []
    for number, row in enumerate(rows.cells[:HEADER_ROWS]):
        if any(labels.find(row[column]) in labels.index for *_, column in found if column < len(row)):
            break
        above = [column for _, other, _, column in found if other == number - 1]
        if any(_may_be_units(row, rows.cells[number - 1], column, labels) for column in above):
            continue
        for rank, column in enumerate(key_columns(row, asked)):
            known = labels.index.keys() & map(labels.find, _below(rows, number, column))
            found.append((len(known), number, -rank, column))
    if not found or not max(found)[0]:
        needed = "'node', 'id' or 'name'" if asked is None else repr(asked)
        raise InputError(
            f"a node table needs a column {needed} that matches the links; --node-column names another"
        )
    most, number, _, key = max(found)
    header = [name or "the unnamed index" for name in rows.cells[number]]
    for count, other_number, _, rival in found:
        if (count, other_number) == (most, number) and _below(rows, number, rival) != _below(
            rows, number, key
        ):
            warn(
                f"the node table's {header[key]} was matched to the links, and not {header[rival]}; "
                "--node-column says which"
            )
    return number, key


def _may_be_units(row: Row, header: Row, key: int, labels: Labels) -> bool:
    """Whether a row right below a header names no node, holds no number, and has a heading for each word."""
    node = row[key] if key < len(row) else ""
    if any(map(str.isalnum, node)) or labels.find(node) in labels.index:
        return False
    has_headings = all(column < len(header) and header[column] for column, cell in enumerate(row) if cell)
    return has_headings and not any(map(looks_numeric, row))


def _below(rows: Rows, number: int, column: int) -> list[str]:
    return [row[column] for row in rows.cells[number + 1 :] if column < len(row)]
