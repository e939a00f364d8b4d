"""Finds the header of a table of links, and its two columns of ends."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

from biconpart.instances.doubts import doubt, refusal
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.names import is_index, plain_name
from biconpart.instances.formats.text.rows import COMMENT_MARKS, HEADER_ROWS, Row, Rows
from biconpart.instances.reading.schema.presets import preset_for
from biconpart.instances.reading.tables.table import cell_of

Ends = tuple[int, int]

# Our own headings for the ends are one of these pairs, with any of the nouns before or after it.
NOUNS = "(?:node|bus|vertex|site|(?:sub)?station|sub|end|endpoint|id|name|label|number|num|no|nr|code)*"
END_WORDS = [
    ("source|src|origin", "target|destination|dest|dst|tgt|sink"),
    ("from|f", "to|t"),
    ("start|begin|init", "end|term"),
    ("hv", "lv"),
    ("tail", "head"),
    ("von", "nach|bis|zu"),
    ("parent", "child"),
    *map(tuple, ["01", "12", "ab", "az", "uv", "ij"]),
]
END_HEADINGS = [[re.compile(f"({NOUNS}?)({word})({NOUNS})") for word in pair] for pair in END_WORDS]
NEVER_NODES = {("source", "target"), ("from", "to")}
SAMPLE = 1_000  # rows


@dataclass(frozen=True)
class Layout:
    """`first` is the first row below the header, or below any titles. `header` may be empty."""

    header: Row
    first: int
    ends: Ends
    is_familiar: bool = False  # flags or known headings name the ends


def find_layout(rows: Rows, options: ReadOptions) -> Layout:
    asked = [str(column).strip() for column in options.columns or ()]
    if asked and not are_positions(asked):
        number, ends = require_columns(rows.cells, asked)
        return Layout(rows.cells[number], number + 1, ends, is_familiar=True)
    chosen = (int(asked[0]) - 1, int(asked[1]) - 1) if asked else None
    search = _Search(rows)
    known = search.familiar_header(chosen, bool(options.header)) if options.header is not False else None
    return known or search.other_layout(chosen, options.header)


class _Search:
    """The best evidence that a row is a link, and no title or header, is that its names turn up again."""

    def __init__(self, rows: Rows) -> None:
        self._rows, self._cells = rows, rows.cells
        self._sample = [number for number, row in enumerate(rows.cells[:SAMPLE]) if not rows.is_comment(row)]
        if not self._sample:
            raise InputError("the file holds no links")
        self._width = _most_common([len(rows.cells[number]) for number in self._sample])
        self._column = cache(partial(_column, rows.cells))

    def familiar_header(self, chosen: Ends | None, is_promised: bool) -> Layout | None:
        """The first row with known headings for the two ends, preferring one as wide as the table."""
        found = []
        for number, row in enumerate(self._cells[:HEADER_ROWS]):
            header = row[1:] if row[0] in COMMENT_MARKS and len(row) == self._width + 1 else row
            if len(header) != self._width and self._rows.is_comment(row):
                continue
            pairs = [ends for ends in familiar_ends(header) if max(ends) < self._width]
            if pairs := [ends for ends in pairs if self._is_heading(number, header, ends, is_promised)]:
                found.append((len(header) != self._width, number, header, pairs))
                if len(header) == self._width:
                    break
        if not found:
            return None
        _, number, header, pairs = min(found)
        if self._is_below_links(number):  # files joined end to end can have their only header in the middle
            return None
        if chosen is None and len(pairs) > 1:
            self._doubt_rivals(number, header, pairs)
        return Layout(header, number + 1, chosen or pairs[0], is_familiar=True)

    def other_layout(self, chosen: Ends | None, has_header: bool | None) -> Layout:
        # A spreadsheet saves the empty columns to the left of a table too.
        margin = next(place for place, cell in enumerate(self._cells[self._sample[-1]]) if cell)
        ends = chosen or (margin, margin + 1)
        first = self._first_row(ends)
        row = self._cells[first]
        if has_header is not False and not margin and is_index(row[0]) and all(row[1:3]):
            ends, has_header = chosen or (1, 2), True
            row_of_names = row[1:]
        else:
            row_of_names = row
        if not (self._looks_like_a_header(first, ends) if has_header is None else has_header):
            return Layout((), first, ends)
        if chosen is None and _filled(row_of_names) != 2:
            names = ", ".join(filter(None, row_of_names))
            raise InputError(f"which of {names} are the two ends of a link? Name them with --columns A,B")
        if has_header is None:
            names = ", ".join(filter(None, row))
            warn(f"line {self._rows.lines[first]} ({names}) was taken for a header; see --no-header")
        return Layout(row, first + 1, ends)

    def _first_row(self, ends: Ends) -> int:
        """The first that is no title. A header may lack the index's name, or name columns that are empty."""
        filled = _most_common([_filled(self._cells[number]) for number in self._sample])
        for number in self._sample:
            row = self._cells[number]
            spans_table = len(row) == self._width and _filled(row) >= max(2, filled - is_index(row[0]))
            if _filled(row) == filled or spans_table or self._recurring(number, ends):
                break
        return number

    def _is_heading(self, number: int, header: Row, ends: Ends, is_promised: bool) -> bool:
        """Whether the names are headings here, and not nodes that are called a and b."""
        names = plain_name(header[ends[0]]), plain_name(header[ends[1]])
        if names in NEVER_NODES or (is_promised and number <= self._sample[0]):
            return True
        is_a_link = names[0].isdigit() or self._is_below_links(number)
        return not self._recurring(number, ends) and (is_promised or not is_a_link)

    def _looks_like_a_header(self, number: int, ends: Ends) -> bool:
        """Words above numbers do. As a link, such a row would touch no other."""
        names = [cell_of(self._cells[number], end) for end in ends]
        later = [self._cells[other] for other in self._sample if other > number]
        if not later or self._recurring(number, ends) or all(name.isdigit() or not name for name in names):
            return False
        shapes = {_shape(row[end]) for row in later for end in ends if end < len(row)}
        if all("9" in shape for shape in shapes):
            return not any(_shape(name) in shapes for name in names)
        doubt(
            f"is line {self._rows.lines[number]} ({', '.join(names)}) a header or a link?",
            {"a header": {"header": True}, "a link": {"header": False}},
        )
        return False

    def _is_below_links(self, number: int) -> bool:
        return any(self._recurring(above, (0, 1)) == 2 for above in self._sample if above < number)

    def _recurring(self, number: int, ends: Ends) -> int:
        """How many of the row's two ends stand in other rows too."""
        row = self._cells[number]
        if len(row) <= max(ends):
            return 0
        copies = 1 if row[ends[0]].isdigit() else self._cells.count(row)
        names = [row[end] for end in ends if row[end]]
        return sum(sum(self._column(end).count(name) for end in ends) > copies for name in names)

    def _doubt_rivals(self, number: int, header: Row, pairs: list[Ends]) -> None:
        """A bus's number and its name may both be given. If they give one graph, either will do."""

        def links(ends: Ends) -> list[tuple[str, str]]:
            return list(zip(*(self._column(end)[number + 1 :] for end in ends), strict=True))

        first, rivals = links(pairs[0]), []
        for ends in pairs[1:]:
            own = links(ends)
            shared = {one for one, _ in own} & {other for _, other in own} - {""}
            shares_a_column = ends[0] == pairs[0][0] or ends[1] == pairs[0][1]
            if (len(shared) > 1 or shares_a_column) and not _is_same_graph(first, own):
                rivals.append([header[end] for end in ends])
        if rivals:
            choices = [[header[end] for end in pairs[0]], *rivals]
            raise refusal(
                "several pairs of columns could be the ends of the links, and give different networks",
                {" and ".join(names): {"columns": names} for names in choices},
            )


def familiar_ends(header: Row) -> list[Ends]:
    """A preset's, or else each pair of our own headings, with names before numbers."""
    if preset := preset_for(header):
        return [(header.index(preset.ends[0]), header.index(preset.ends[1]))]
    names, pairs = [plain_name(cell) for cell in header], []
    for patterns in END_HEADINGS:
        ones, others = (
            {place: found for place, name in enumerate(names) if (found := pattern.fullmatch(name))}
            for pattern in patterns
        )
        alike = [
            (one, other)
            for one in ones
            for other in others
            if ones[one].group(1, 3) == others[other].group(1, 3)
        ]
        alike.sort(key=lambda ends: "name" not in names[ends[0]])
        # A heading such as "fid" only looks like an end, unless it has its twin or there is no other pair.
        paired = {end for ends in alike for end in ends}
        odd = {
            end for end, found in (ones | others).items() if end not in paired and (found[2][1:] or not alike)
        }
        pairs += alike + [
            (one, other) for one in ones for other in others if odd & {one, other} and one != other
        ]
    return list(dict.fromkeys(pairs))


def are_positions(columns: Sequence[str]) -> bool:
    return all(column.isdecimal() and int(column) for column in columns)


def find_columns(table: list[Row], asked: Sequence[str]) -> tuple[int, Ends] | None:
    """The row that has both headings, and their places in it."""
    for number, row in enumerate(table[:HEADER_ROWS]):
        for spell in (str.casefold, plain_name):
            names = [spell(cell) for cell in row]
            if all(spell(name) in names for name in asked):
                return number, (names.index(spell(asked[0])), names.index(spell(asked[1])))
    return None


def require_columns(table: list[Row], asked: Sequence[str]) -> tuple[int, Ends]:
    if (found := find_columns(table, asked)) is None:
        raise InputError(f"no header has the columns {asked[0]!r} and {asked[1]!r} that --columns names")
    return found


def _is_same_graph(links: list[tuple[str, str]], others: list[tuple[str, str]]) -> bool:
    """Row by row, with the same names or with one name for another."""
    renamed = {pair for both in zip(links, others, strict=True) for pair in zip(*both, strict=True)}
    is_one_to_one = len(renamed) == len(dict(renamed)) == len({name for _, name in renamed})
    return is_one_to_one or list(map(sorted, links)) == list(map(sorted, others))


def _column(cells: list[Row], place: int) -> list[str]:
    return [row[place] if place < len(row) else "" for row in cells]


def _most_common(numbers: list[int]) -> int:
    """Of those that are as common, the last, since titles come first."""
    return Counter(reversed(numbers)).most_common(1)[0][0]


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _shape(label: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", label))
