"""Splits delimited text into rows of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import MOST_BYTES

DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "whitespace": " ", "comma": ",", "semicolon": ";"}
COMMENT_MARKS = ("#", "%", "//")
SPREADSHEET_ERRORS = frozenset({"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"})
SAMPLE_LINES = 500
HEADER_ROWS = 50  # how far down a header may stand
TUPLE = r'\([^()"\n]*,[^()"\n]*\)'
END = "\uffff"


Row = tuple[str, ...]


@dataclass
class Rows:
    """The rows that hold anything, with cells trimmed, and the line on which each ends."""

    cells: list[Row]
    lines: list[int]
    delimiter: str = ""
    dictionaries: dict[int, str] = field(default_factory=dict)  # by line; networkx ends each link with one
    uncomputed: list[tuple[int, int]] = field(default_factory=list)  # the row and column of formulas
    coordinates: str | None = None  # of a layer that names its system

    @property
    def semicolons(self) -> bool:
        return self.delimiter == ";"

    def require_values(self, columns: Collection[int] | None = None) -> None:
        """Raise if any of these columns has a formula whose value the workbook does not store."""
        for line, column in self.uncomputed:
            if columns is None or column in columns:
                raise InputError(
                    f"row {line} holds a formula with no stored value; "
                    "open the workbook in Excel or LibreOffice and save it, or paste the values"
                )


class CommentTest:
    """A row that starts with a comment mark is a comment, unless it names nodes such as #12."""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows

    def __call__(self, row: Row) -> bool:
        if not row[0].startswith(COMMENT_MARKS) or row[0] in SPREADSHEET_ERRORS:
            return False
        if len(row) < 2 or not re.match(r"(#|%|//)[^\s#%]", row[0]):
            return True
        return row[0] not in self._marked_names and row[1] not in self._marked_names

    @cached_property
    def _marked_names(self) -> set[str]:
        return {cell for row in self._rows for cell in row[1:] if cell.startswith(COMMENT_MARKS)}


def quoted_words(line: str) -> list[str]:
    """Split at white space, but not inside double quotes."""
    return [bare or quoted for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]


def split_rows(text: str, delimiter: str | None) -> Rows:
    if declared := re.match(r'(?i)"?sep=(.)"?[ ]*\n', text):
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    if re.match(rf"(?:#.*\n)*+{TUPLE}[ \t,;]", text):  # networkx writes the nodes of a lattice so
        text = re.sub(rf"(?m)(?:^|(?<=\)[ \t,;])){TUPLE}", r'"\g<0>"', text)
    delimiter = DELIMITER_NAMES.get(delimiter, delimiter) if delimiter else _guess_delimiter(text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"--delimiter must be one character, 'tab' or 'space', not {delimiter!r}")
    rows = Rows([], [], delimiter)
    if delimiter == " ":
        text = text.replace("\t", " ")
    if "{" in text:
        text = _without_dictionaries(text, rows)
    if '"' in text:
        text = re.sub(r'(?m)^(?:#|%|//) .*".*$', lambda comment: comment[0].replace('"', ""), text)
    csv.field_size_limit(MOST_BYTES)  # the geometry of one line can be very long
    # A quote left open swallows every later row into one cell, and this last line with them.
    reader = csv.reader(
        io.StringIO(f"{text}\n{END}"),
        delimiter=delimiter,
        quotechar=_quote(text, delimiter),
        skipinitialspace=True,
    )
    try:
        for row in reader:
            cells = tuple(map(str.strip, row))
            if any(cells):
                rows.cells.append(cells)
                rows.lines.append(reader.line_num)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}; is a quotation mark left open?") from None
    rows.lines.pop()
    if rows.cells.pop() != (END,):
        raise InputError(f"a quotation mark is left open after line {rows.lines[-1] if rows.lines else 0}")
    return rows


def _without_dictionaries(text: str, rows: Rows) -> str:
    lines = text.split("\n")
    inside = ".*" if rows.delimiter == " " else "(?:'.*)?"
    ending = re.compile(rf"{re.escape(rows.delimiter)}(\{{{inside}\}}) *$")
    for number, line in enumerate(lines):
        if found := ending.search(line):
            lines[number], rows.dictionaries[number + 1] = line[: found.start()], found[1]
    return "\n".join(lines)


def _quote(text: str, delimiter: str) -> str:
    """Single quotes, as PyPSA-Eur writes them, if they enclose delimiters and even out the rows."""
    head, mark = text[:1_000_000], re.escape(delimiter)
    if "'" not in head or not re.search(rf"(?m)(?:^|{mark})'[^'\n]*{mark}[^'\n]*'(?:{mark}|$)", head):
        return '"'
    lines = [
        line
        for line in head.split("\n")[:SAMPLE_LINES]
        if line.strip() and not line.startswith(COMMENT_MARKS)
    ]
    single, double = (
        {re.sub(f"{quote}[^{quote}]*{quote}", "q", line).count(delimiter) for line in lines}
        for quote in "'\""
    )
    return "'" if len(single) < len(double) else '"'


def _guess_delimiter(text: str) -> str:
    """The first mark that splits most lines alike, or failing that white space."""
    lines = (line.strip("\n ") for line in io.StringIO(text[:1_000_000]))
    sample = list(islice((line for line in lines if line.strip()), SAMPLE_LINES))
    sample = [line for line in sample if not line.startswith(COMMENT_MARKS)] or sample
    sample = [re.sub(r'"[^"]*"|\{.*\}$', "q", line) for line in sample]
    for mark in "\t;,|":
        if mark in "\t;" and _only_inside_cells(mark, sample):
            continue
        split = [line for line in sample if mark in line.strip()]
        if 2 * len(split) < len(sample) - 2 or not split or mark not in sample[-1] + sample[len(sample) // 2]:
            continue
        # In "a b 1,5" the comma is a decimal one, and in "a \t b" the tab is just more white space.
        if mark == "," and all(
            re.fullmatch(r"[^,\s]+(\s+[^,\s]+)+(\s+-?\d+(,\d+)?)+", line) for line in split
        ):
            break
        if mark == "\t" and len(split) < len(sample) and len({len(line.split()) for line in sample}) == 1:
            break
        return mark
    return " "


def _only_inside_cells(mark: str, sample: list[str]) -> bool:
    """Whether commas split a header as they do the rows, and only the rows hold `mark`: "SRID=4326;POINT"."""
    commas = Counter(line.count(",") for line in sample).most_common(1)[0][0] if sample else 0
    alike = [line for line in sample if line.count(",") == commas]
    between_words = any(re.search(r"[^\d\s],\S|,[^\d\s]", line) for line in alike[1:])
    return commas > 0 and between_words and mark not in alike[0]
