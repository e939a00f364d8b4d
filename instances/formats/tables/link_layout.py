"""Finds the header of a table of links, and its two columns of nodes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from biconpart.instances.errors import InputError
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.names import is_index, plain_name
from biconpart.instances.formats.text.rows import COMMENT_MARKS, HEADER_ROWS, CommentTest, Row, Rows

Ends = tuple[int, int]

_THING = "(?:node|bus|vertex|site|station|end|endpoint|id|name|label|number|no)*"
_WORDS = [
    ("source|src|origin", "target|destination|dest|dst|tgt|sink"),
    ("from|f", "to|t"),
    ("start|begin|init", "end|term"),
    ("hv", "lv"),
    ("tail", "head"),
    ("von", "nach|bis|zu"),
    ("parent", "child"),
    *map(tuple, ["01", "12", "ab", "az", "uv", "ij"]),
]
END_NAMES = [[re.compile(f"{_THING}(?:{word}){_THING}") for word in pair] for pair in _WORDS]
NEVER_NODES = {("source", "target"), ("from", "to")}


@dataclass(frozen=True)
class LinkTable:
    """The rows that would be read as links, and the line of each."""

    header: Row | None
    rows: list[Row]
    lines: list[int]
    ends: Ends

    @property
    def headings(self) -> Row:
        """The header, without the mark that makes it a comment."""
        header = self.header or ()
        is_marked = header and header[0] in COMMENT_MARKS and self.rows and len(header) > len(self.rows[0])
        return header[1:] if is_marked else header

    @property
    def ends_in_words(self) -> tuple[str, ...]:
        names = dict(enumerate(self.headings))
        return tuple(names.get(end) or f"column {end + 1}" for end in self.ends)

    def with_rows(self, numbers: list[int]) -> "LinkTable":
        return replace(self, rows=[self.rows[n] for n in numbers], lines=[self.lines[n] for n in numbers])

    def place_of(self, *names: str) -> int | None:
        return next((place for place, name in enumerate(self.headings) if plain_name(name) in names), None)

    def column(self, place: int, most: int | None = None) -> list[str]:
        return [row[place] for row in self.rows[:most] if place < len(row)]


class UnclearHeaderError(InputError):
    """The first row could be a header or a link."""


class Layout:
    """The best evidence that a row is a link, and no title or header, is that its names turn up again."""

    def __init__(self, rows: Rows) -> None:
        self.table, self.lines = rows.cells, rows.lines
        self.is_comment = CommentTest(self.table)
        self.sample = [number for number, row in enumerate(self.table[:1000]) if not self.is_comment(row)]
        if not self.sample:
            raise InputError("the file holds no links")
        self._seen: dict[Ends, Counter[str]] = {}
        self._length = Counter(len(self.table[number]) for number in reversed(self.sample)).most_common(1)[0][
            0
        ]
        self.doubts: list[str] = []  # guesses that could have gone another way

    def find(self, options: ReadOptions) -> tuple[Row | None, int, Ends]:
        """The header, the first row of links, and the columns of their ends."""
        asked = [str(column).strip() for column in options.columns or ()]
        if asked and not are_positions(asked):
            if (found := find_columns(self.table, asked)) is None:
                raise no_such_columns(asked)
            return self.table[found[0]], found[0] + 1, found[1]
        chosen = (int(asked[0]) - 1, int(asked[1]) - 1) if asked else None
        if options.header is not False and (known := self._known_header(chosen, bool(options.header))):
            return self.table[known[0]], known[0] + 1, chosen or known[1]
        # A spreadsheet saves the empty columns to the left of a table too.
        margin = next(place for place, cell in enumerate(self.table[self.sample[-1]]) if cell)
        ends = chosen or (margin, margin + 1)
        first = self._first_row(ends)
        row = self.table[first]
        if options.header is not False and not margin and is_index(row[0]) and all(row[1:3]):
            if chosen is None and _filled(row[1:]) != 2:
                raise _which_columns(row[1:])
            return row, first + 1, chosen or (1, 2)
        if not (self._is_header(first, ends) if options.header is None else options.header):
            return None, first, ends
        if chosen is None and _filled(row) > 2:
            raise _which_columns(row)
        if options.header is None:
            self.doubts.append(
                f"line {self.lines[first]} ({', '.join(filter(None, row))}) was taken for a header; "
                "if it is a link, say --no-header"
            )
        return row, first + 1, ends

    def _first_row(self, ends: Ends) -> int:
        """The first that is no title. A header may lack the index's name, or name columns that are empty."""
        width = Counter(_filled(self.table[number]) for number in reversed(self.sample)).most_common(1)[0][0]
        for number in self.sample:
            row = self.table[number]
            spans_table = len(row) == self._length and _filled(row) >= max(2, width - is_index(row[0]))
            if _filled(row) == width or spans_table or self._recurring(number, ends):
                break
        return number

    def _known_header(self, chosen: Ends | None, promised: bool) -> tuple[int, Ends] | None:
        """The first row with familiar names for the two ends, preferring one as wide as the table."""
        width = self._length
        found = []
        for number, row in enumerate(self.table[:HEADER_ROWS]):
            row = row[1:] if row[0] in COMMENT_MARKS and len(row) == width + 1 else row  # "# source target"
            if len(row) != width and self.is_comment(self.table[number]):
                continue
            choices = [
                (ones, others)
                for ones, others in familiar_ends(row)
                if max(ones[0], others[0]) < width
                and self._heads(number, row, (ones[0], others[0]), promised)
            ]
            if choices:
                found.append((len(row) != width, number, choices, row))
        if not found:
            return None
        _, number, [(ones, others), *rivals], row = min(found)
        if len(ones + others) > 2 and chosen is None:
            raise _which_columns(tuple(row[place] for place in ones + others))
        if self._below_links(number):  # files joined end to end can have their only header in the middle
            return None
        ends = (ones[0], others[0])
        for rival in [(ones[0], others[0]) for ones, others in rivals if chosen is None]:
            if self._share_names(number, rival):
                self.doubts.append(
                    f"{row[ends[0]]} and {row[ends[1]]} were taken for the ends of links, and not "
                    f"{row[rival[0]]} and {row[rival[1]]}; --columns says which"
                )
        return number, ends

    def _heads(self, number: int, row: Row, ends: Ends, promised: bool) -> bool:
        """Whether the names are headings here, and not nodes that are called a and b."""
        names = (plain_name(row[ends[0]]), plain_name(row[ends[1]]))
        if names in NEVER_NODES or (
            promised and (number <= self.sample[0] or not self._recurring(number, ends))
        ):
            return True
        return not (names[0].isdigit() or self._recurring(number, ends) or self._below_links(number))

    def _share_names(self, header: int, ends: Ends) -> bool:
        rows = [self.table[n] for n in self.sample if n > header and len(self.table[n]) > max(ends)]
        ones, others = ({row[end] for row in rows} - {""} for end in ends)
        return len(ones & others) > 1

    def _below_links(self, number: int) -> bool:
        return any(self._recurring(above, (0, 1)) == 2 for above in self.sample if above < number)

    def _recurring(self, number: int, ends: Ends) -> int:
        """How many of the row's two ends stand in other rows too."""
        row = self.table[number]
        if len(row) <= max(ends):
            return 0
        if ends not in self._seen:
            self._seen[ends] = Counter(other[end] for end in ends for other in self.table if len(other) > end)
        copies = self.table.count(row) if not row[ends[0]].isdigit() else 1
        return sum(bool(row[end]) and self._seen[ends][row[end]] > copies for end in ends)

    def _is_header(self, number: int, ends: Ends) -> bool:
        later = [self.table[n] for n in self.sample if n > number]
        names = [self.table[number][end] for end in ends if end < len(self.table[number])]
        shapes = {_shape(row[end]) for row in later for end in ends if end < len(row)}
        if not later or self._recurring(number, ends) or all(name.isdigit() for name in names):
            return False
        if all("9" in shape for shape in shapes):
            return not any(_shape(name) in shapes for name in names)
        raise UnclearHeaderError(
            f"is line {self.lines[number]} ({', '.join(names)}) a header or a link? "
            "Say --header or --no-header"
        )


def familiar_ends(header: Row) -> Iterator[tuple[list[int], list[int]]]:
    """For each familiar pair of headings, the columns that are named like the one and like the other."""
    names = [plain_name(cell) for cell in header]
    if {"bus", "element", "et"} <= set(names):  # pandapower's switches
        yield [names.index("bus")], [names.index("element")]
    for patterns in END_NAMES:
        ones, others = ([place for place, name in enumerate(names) if p.fullmatch(name)] for p in patterns)
        if ones and others:
            yield ones, others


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


def no_such_columns(asked: Sequence[str]) -> InputError:
    return InputError(f"no header has the columns {asked[0]!r} and {asked[1]!r} that --columns names")


def _which_columns(names: Row) -> InputError:
    return InputError(
        f"which of {', '.join(filter(None, names))} are the two ends of a link? Name them with --columns"
    )


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _shape(label: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", label))
