"""Rows may split like a table of links and be something else. Only a plain shape is read without a flag."""

import re
from itertools import combinations, takewhile

from biconpart.instances.doubts import DoubtError, Options, refusal
from biconpart.instances.formats.text.names import position_columns
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.formats.text.rows import COMMENT_MARKS, HEADER_ROWS, Row, Rows
from biconpart.instances.reading.tables.layout import SAMPLE, Layout, familiar_ends
from biconpart.instances.reading.tables.table import Table

Readings = dict[str, Options]

LINKS: Readings = {"if each row is one link": {"format": "edges"}}
NEIGHBOURS: Readings = {"if each row is a node and its neighbours": {"format": "adjlist"}}
COUNTED: Readings = {"for a METIS graph": {"format": "metis"}, "for a sparse matrix": {"format": "mtx"}}
SQUARE: Readings = {"give it one row and one column for each node, and nothing else": {}}
NODES: Readings = {
    "to link positions within a distance R, add --radius R": {},
    "a table of nodes goes with --nodes, beside a file of links": {},
}
TITLES = re.compile(r"(?i)\W*(nodes|vertices|buses|links|edges|arcs|lines|branches)\W*")
HEADINGS = {
    spell(word)
    for word in ("node", "bus", "id", "name", "source", "from")
    for spell in (str.lower, str.title, str.upper)
}
FRACTION = re.compile(r"[-+]?\d*[.,]\d*[1-9]\d*")


def refuse_before_the_layout(rows: Rows) -> None:
    """Lists such as "a: b c", a matrix that is not square, and positions under their headings."""
    if len(rows.cells) > 2 and all(row[0].endswith(":") or row[1:2] == (":",) for row in rows.cells[1:]):
        raise _refusal("its rows look like lists of neighbours", NEIGHBOURS)
    names = {row[0] for row in rows.cells[1:HEADER_ROWS]}
    heads_rows_and_columns = (
        len(names) == len(rows.cells[1:HEADER_ROWS]) and len(names - set(rows.cells[0])) <= 1
    )
    if len(names) > 3 and len(rows.cells[0]) > 3 and heads_rows_and_columns:
        raise _refusal("it looks like a matrix", SQUARE)
    for row, below in zip(rows.cells[:HEADER_ROWS], rows.cells[1:], strict=False):
        if familiar_ends(row):
            return
        if position_columns(row) and sum(map(looks_numeric, below)) >= 2:
            raise _refusal("it looks like a table of positions", NODES)


def refuse_other_shapes(rows: Rows, layout: Layout, table: Table, has_header: bool | None) -> None:
    _refuse_second_table(rows, layout, table)
    if layout.header:
        _refuse_spills(table, layout, rows.delimiter)
    else:
        cells = [_filled(row) for row in rows.cells[:SAMPLE] if not rows.is_comment(row)]
        _refuse_further_cells(table, cells, rows.delimiter)
        if has_header is None:
            _refuse_counts(table)
    if not layout.is_familiar:
        _refuse_nodes(table, layout)


def _refuse_second_table(rows: Rows, layout: Layout, table: Table) -> None:
    """It starts with titles such as "# nodes" and "# edges", or with a heading among the ends."""
    ones, others = (table.columns[end].cells for end in layout.ends)
    lines = []
    if len(table.rows) < len(rows.cells) - 1:
        titled = zip(rows.cells, rows.lines, strict=True)
        titles = [
            line
            for row, line in titled
            if row[0].startswith(COMMENT_MARKS) and TITLES.fullmatch("".join(row))
        ]
        lines = [line for line in titles[1:] if titles[0] < table.lines[0] < line]
    for heading in HEADINGS.intersection(ones):
        row = ones.index(heading)
        names = ones[row], others[row]
        if row and all(ones.count(name) + others.count(name) == 1 for name in names):
            lines.append(table.lines[row])
    if lines:
        raise _refusal(
            f"line {min(lines)} starts another table", {"move the nodes to a file for --nodes": {}}
        )


def _refuse_spills(table: Table, layout: Layout, delimiter: str) -> None:
    """A name that holds the delimiter spills into a cell that has no heading."""
    width = len(layout.header)
    if max(map(len, table.rows)) <= width or max(layout.ends) < width - 1:  # or a later column spills
        return
    for row, line in zip(table.rows, table.lines, strict=True):
        if not all(map(looks_numeric, _filled(row[width:]))):
            raise _spill(line, delimiter)


def _refuse_further_cells(table: Table, all_rows: list[Row], delimiter: str) -> None:
    """Without a header, what follows the ends must not be able to name nodes. `all_rows` has titles too."""
    rows = [_filled(row) or row[:1] for row in table.rows[:SAMPLE]]
    further = [cell for row in rows for cell in row[2:]]
    names = {cell for row in rows for cell in row[:2]}
    whole = [row for row in all_rows if all(map(str.isdecimal, row))]
    if len(rows) >= 3 and len(rows[-1]) > 3 and all(set(row[1:]) <= {"0", "1"} for row in rows[1:]):
        raise _refusal("it looks like a matrix", SQUARE)
    if len(rows) >= 5 and all(len(row) == len(rows) and all(map(looks_numeric, row)) for row in rows):
        raise _refusal("it is a square of numbers", {"for a matrix": {"format": "matrix"}})
    if len(whole) == len(all_rows) and len(set(map(len, whole))) > 1:
        raise _refusal("its rows of numbers differ in length", NEIGHBOURS | COUNTED)
    for one, other in combinations(range(min(8, *map(len, rows))), 2):
        if (one, other) != (0, 1) and _are_better_ends(rows, one, other):
            reading: Readings = {
                f"if they are {one + 1} and {other + 1}": {"columns": [str(one + 1), str(other + 1)]}
            }
            advice: Readings = {"put names with spaces in double quotes": {}}
            others = reading | {"for Cytoscape's SIF": {"format": "sif"}} | advice | NODES
            raise _refusal("other columns than the first two could be the ends of its links", others)
    words = [cell for cell in further if not looks_numeric(cell)]
    arcs = {(row[0], cell) for row in rows for cell in row[1:]}
    is_mirrored = sum((head, tail) in arcs for tail, head in arcs) > 0.8 * len(arcs)
    if words and delimiter == " ":
        raise _spill(
            next(line for row, line in zip(rows, table.lines, strict=False) if words[0] in row[2:]), " "
        )
    if names.intersection(words) or (further and is_mirrored and len({row[0] for row in rows}) == len(rows)):
        raise _refusal("the cells after the second could name nodes too", NEIGHBOURS)


def _are_better_ends(rows: list[Row], one: int, other: int) -> bool:
    """The two ends of links name many of the same nodes. A link's number, or its kind, is not among them."""
    first, second, ones, others = ({row[column] for row in rows} for column in (0, 1, one, other))
    both, either = ones & others, ones | others
    if len(both) < 2 or 3 * len(both) < len(either) or any(row[one] == row[other] for row in rows):
        return False
    counts = any([row[0] for row in rows] == [str(start + n) for n in range(len(rows))] for start in (0, 1))
    return not first & second or (counts and one == 1 and 3 < len(either) < len(rows))


def _refuse_counts(table: Table) -> None:
    """The first row may count the nodes and the links, as in METIS and MatrixMarket."""
    first, rest = _filled(table.rows[0]), len(table.rows) - 1
    if not all(cell.isdecimal() and len(cell) < 12 for cell in first) or int(first[-1]) != rest or rest < 3:
        return
    size = int(first[0])
    fits = all(cell.isdecimal() and int(cell[:12]) <= size for row in table.rows[1:] for cell in row[:2])
    if fits and (size <= rest if len(first) == 2 else first[:2] == (first[0],) * 2):
        readings: Readings = {"if it counts them": {"header": True}, "if it is a link": {"header": False}}
        raise refusal(
            f"does the first row ({', '.join(first)}) count the nodes and links?", readings | COUNTED
        )


def _refuse_nodes(table: Table, layout: Layout) -> None:
    """Rows of numbers may be positions or amounts. As links those give scattered pairs, or one to a node."""
    ones, others = (table.columns[end].cells for end in layout.ends)
    if len(ones) < 3 or not all(map(looks_numeric, others[:SAMPLE])):
        return
    has_fractions = any(map(FRACTION.fullmatch, [*ones[:SAMPLE], *others[:SAMPLE]]))
    firsts, seconds = set(ones), set(others)
    is_scattered = len(firsts | seconds) > 1.25 * len(ones) + 1
    is_a_ring = (
        len(seconds) == len(others) and len(seconds - firsts) <= 1 and all(map(str.__ne__, ones, others))
    )
    third = _filled(table.rows[0])[2:3]
    are_amounts = not firsts & seconds and not any(map(looks_numeric, ones[:SAMPLE]))
    is_keyed = len(firsts) == len(ones) and (are_amounts or any(map(looks_numeric, third)))
    if has_fractions or (is_scattered and not layout.header) or (is_keyed and not is_a_ring):
        raise _refusal("it looks like a table of nodes or positions", NODES)


def _refusal(cause: str, readings: Readings) -> DoubtError:
    return refusal(cause, {**readings, **LINKS})


def _spill(line: int, delimiter: str) -> DoubtError:
    mark = "spaces" if delimiter == " " else repr(delimiter)
    advice: Readings = {"put such names in double quotes, or name the ends with --columns": {}}
    return _refusal(
        f"line {line} has more cells than a link needs, as when names hold {mark}", advice | NEIGHBOURS
    )


def _filled(row: Row) -> Row:
    """Without empty cells, and without a comment at the end."""
    return tuple(takewhile(lambda cell: cell not in COMMENT_MARKS, filter(None, row)))
