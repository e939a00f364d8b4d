"""Rows that split like a table of links and are something else. As links they would give another graph."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations, takewhile

from biconpart.instances.errors import InputError
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.tables.link_layout import Ends, LinkTable
from biconpart.instances.formats.tables.node_table import NODE_NAMES
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.formats.text.rows import COMMENT_MARKS, Row, Rows

SAMPLE = 2_000  # rows
OR_EDGES = "or, if each row is one link, set --format edges"
NODE_TITLES, LINK_TITLES = {"nodes", "vertices", "buses"}, {"links", "edges", "arcs", "lines", "branches"}
HEADINGS = {*NODE_NAMES, *NODE_TITLES, *LINK_TITLES, "source", "target", "from", "to", "frombus", "tobus"}


def refuse_other_shapes(rows: Rows, options: ReadOptions, first_rows: list[Row]) -> None:
    """What shows before a header is looked for. `first_rows` has no comments."""
    sample = [_filled(row) or row[:1] for row in first_rows]
    _refuse_sections(rows)
    if options.header is None and _are_counts(sample[0]):
        _refuse_counts([int(cell) for cell in sample[0]], rows)
    body = sample[1:]
    if len(body) >= 3 and max(map(len, body)) > 3 and all(set(row[1:]) <= {"0", "1"} for row in body):
        raise InputError(f"it looks like a matrix; give it one row and one column for each node {OR_EDGES}")
    if len(sample) >= 5 and all(len(row) == len(sample) and _numbers(row) for row in sample):
        raise InputError(f"it is a square of numbers; set --format matrix {OR_EDGES}")
    if _lists_neighbours(sample):
        raise InputError(
            "its rows look like lists of neighbours; set --format adjlist, "
            f"quote any name that holds the delimiter {OR_EDGES}"
        )


def refuse_other_tables(table: LinkTable, rows: Rows) -> None:
    """What shows once the header and the ends are chosen."""
    _refuse_second_header(table)
    _refuse_split_names(table, rows)
    sample = [row for row in table.rows[:SAMPLE] if len(row) > max(table.ends)]
    ones, others = ({row[end] for row in sample} for end in table.ends)
    if table.header is None or len(_filled(table.rows[0])) > len(table.header):
        _refuse_better_columns(sample, table.ends, share_names=bool(ones & others))
    are_amounts = _numbers(others) and (not _numbers(ones) or any("." in cell for cell in others))
    if len(ones) == len(table.rows) > 2 and not ones & others and are_amounts:
        raise InputError(
            "each row has a new name and a number, as in a table of nodes; "
            f"give it with --nodes beside a file of links, link its positions with --radius {OR_EDGES}"
        )


def doubt_columns(table: LinkTable) -> Iterator[str]:
    """Without a header, a further column that holds the names of nodes might be an end too."""
    if table.header:
        return
    names = {cell for end in table.ends for cell in table.column(end, SAMPLE)}
    for column in range(max(table.ends) + 1, min(8, len(table.rows[0]))):
        cells = set(table.column(column, SAMPLE))
        if len(cells) > 1 and 2 * len(cells & names) > len(cells):
            yield (
                f"there is no header, so {' and '.join(table.ends_in_words)} were taken for the ends, "
                f"though column {column + 1} could name nodes too; --columns says which"
            )
            return


def _refuse_sections(rows: Rows) -> None:
    short = (
        (row, line)
        for row, line in zip(rows.cells, rows.lines, strict=True)
        if len(row) < 2 or not row[1] or row[0] in COMMENT_MARKS
    )
    titles = {plain_name("".join(row).strip("[]")): line for row, line in short}
    if NODE_TITLES & titles.keys() and LINK_TITLES & titles.keys():
        lines = sorted(titles[title] for title in (NODE_TITLES | LINK_TITLES) & titles.keys())
        between = (
            row for row, line in zip(rows.cells, rows.lines, strict=True) if lines[0] < line < lines[-1]
        )
        if any(not row[0].startswith(COMMENT_MARKS) for row in between):
            raise _two_tables(lines[-1])


def _refuse_second_header(table: LinkTable) -> None:
    one, other = table.ends
    pairs = [(row[one], row[other]) if len(row) > max(one, other) else () for row in table.rows]
    names = Counter(name for pair in pairs for name in pair)
    headings = {
        name for name, count in names.items() if count == 1 and name.casefold().replace("_", "") in HEADINGS
    }
    for pair, line in zip(pairs[1:], table.lines[1:], strict=True) if headings else ():
        if headings.intersection(pair) and all(names[name] == 1 for name in pair):
            raise _two_tables(line)


def _two_tables(line: int) -> InputError:
    return InputError(f"line {line} starts another table; move the nodes to a file for --nodes {OR_EDGES}")


def _refuse_counts(numbers: list[int], rows: Rows) -> None:
    """A first row that counts the nodes and links of the rest."""
    cells = [row for row in rows.cells if not row[0].startswith(COMMENT_MARKS)][1:]
    if not 2 <= len(numbers) <= 4 or len(cells) < 3 or numbers[0] < len(cells) != numbers[-1]:
        return
    rest, size = list(map(_filled, cells)), numbers[0]
    if not all(_are_counts(row[:2]) for row in rest):
        return
    if _is_metis(numbers, rest):
        raise InputError(f"it looks like a METIS graph; set --format metis {OR_EDGES}")
    if max(int(cell) for row in rest for cell in row[:2]) > size:
        return
    if numbers == [size, size, len(rest)]:
        raise InputError(f"its first row looks like the size of a sparse matrix; set --format mtx {OR_EDGES}")
    if numbers == [size, len(rest)] and len(rest) >= size:
        raise InputError(
            f"does the first row ({size}, {len(rest)}) count the nodes and links, or is it a link? "
            "Say --header or --no-header"
        )


def _is_metis(numbers: list[int], rest: list[Row]) -> bool:
    size, links, code, weights = [*numbers, 0, 0][:4]
    if len(rest) > size or not re.fullmatch("[01]{1,3}", str(code)) or not all(map(_are_counts, rest)):
        return False
    leading, step = code // 100 + code // 10 % 10 * max(weights, 1), 1 + code % 10
    lists = [row[leading::step] for row in rest]
    named = Counter(int(cell) for row in lists for cell in row)
    # Each node is named as often as it has neighbours.
    degrees = [named[node] for node in sorted(named)]
    return named.total() == 2 * links and degrees == [len(row) for row in lists if row]


def _lists_neighbours(sample: list[Row]) -> bool:
    """Whether the cells after the second name nodes too."""
    if len(sample) < 3:
        return False
    if all(row[0].endswith(":") or row[1:2] == (":",) for row in sample):
        return True
    if not set(sample[0]) & {cell for row in sample[1:] for cell in row}:  # a title or a header
        sample = sample[1:]
    more = [cell for row in sample for cell in row[2:]]
    nodes = {cell for row in sample for cell in row[:2]}
    widths = {len(row) for row in sample}
    one_row_each = len({row[0] for row in sample}) == len(sample)
    if len(sample) < 3 or not more or any(len(set(row)) < len(row) for row in sample):
        return False
    if len(widths) == 1:
        arcs = {(row[0], cell) for row in sample for cell in row[1:]}
        return one_row_each and sum((head, tail) in arcs for tail, head in arcs) > 0.8 * len(arcs)
    numbered = all(map(str.isdecimal, nodes))
    if all(cell in nodes or (numbered and cell.isdecimal()) for cell in more):
        return one_row_each or len(widths) > 2 or not _numbers(more)
    return one_row_each and len(widths) > 2 and 2 * sum(cell in nodes for cell in more) > len(more)


def _refuse_split_names(table: LinkTable, rows: Rows) -> None:
    """A name that holds the delimiter spills into a cell that the other rows do not have."""
    if table.header is None and rows.delimiter != " " and not rows.dictionaries:
        return
    width = len(table.header or ()) or min(len(_filled(row)) for row in table.rows[:SAMPLE])
    if table.header and max(table.ends) < width - 1:  # the spill may come from a later column
        return
    for row, line in zip(table.rows, table.lines, strict=True):
        if len(row) <= 2:
            continue
        before_dictionary = line in rows.dictionaries and not table.header
        if len(_filled(row)) > 2 if before_dictionary else not _numbers(_filled(row[max(width, 2) :])):
            mark = "spaces" if rows.delimiter == " " else repr(rows.delimiter)
            raise InputError(
                f"line {line} has more cells than a link needs, as when names hold {mark}; put such names in "
                "double quotes, save it with another delimiter, or set --columns"
            )


def _refuse_better_columns(sample: list[Row], ends: Ends, share_names: bool) -> None:
    """The two ends of links name many of the same nodes. A link's number, or its kind, is not among them."""
    width = min(8, min(map(len, sample), default=0))
    columns = [{row[column] for row in sample} - {""} for column in range(width)]
    first = [row[ends[0]] for row in sample]
    is_counter = any(first == [str(start + n) for n in range(len(sample))] for start in (0, 1))
    for one, other in combinations(range(width), 2):
        both, either = columns[one] & columns[other], columns[one] | columns[other]
        if {one, other} == set(ends) or len(both) < 2 or 3 * len(both) < len(either):
            continue
        no_loops = all(row[one] != row[other] for row in sample)
        after_counter = is_counter and one == ends[1] and 3 < len(either) < len(sample)
        if no_loops and (after_counter or not share_names):
            raise InputError(
                f"columns {one + 1} and {other + 1} look more like the ends of links than {ends[0] + 1} and "
                f"{ends[1] + 1}; say which with --columns, set --format sif, or quote names with spaces. "
                "If they are positions, link them with --radius"
            )


def _filled(row: Row) -> Row:
    """Without empty cells, and without a comment at the end."""
    return tuple(takewhile(lambda cell: cell not in COMMENT_MARKS, filter(None, row)))


def _numbers(cells: Iterable[str]) -> bool:
    return all(looks_numeric(cell) for cell in cells if cell)


def _are_counts(row: Row) -> bool:
    return all(cell.isdecimal() and len(cell) < 12 for cell in row)
