"""Splits delimited text into rows of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, chain, compress, count, islice
from operator import ne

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
    has_marks: bool = True  # without the marks of comments, no row need be looked at for them
    system: str | None = None  # the coordinate reference system, of a layer that names it

    @property
    def semicolons(self) -> bool:
        return self.delimiter == ";"

    def is_comment(self, row: Row) -> bool:
        """A row that starts with a comment mark is one, unless it names nodes such as #12."""
        if not row[0].startswith(COMMENT_MARKS) or row[0] in SPREADSHEET_ERRORS:
            return False
        if len(row) < 2 or not re.match(r"(#|%|//)[^\s#%]", row[0]):
            return True
        return row[0] not in self._marked_names and row[1] not in self._marked_names

    @cached_property
    def _marked_names(self) -> set[str]:
        return {cell for row in self.cells for cell in row[1:] if cell.startswith(COMMENT_MARKS)}

    def require_values(self, columns: Collection[int] | None = None) -> None:
        """Raise if any of these columns has a formula whose value the workbook does not store."""
        for line, column in self.uncomputed:
            if columns is None or column in columns:
                raise InputError(uncomputed_formula(line))


def uncomputed_formula(line: int) -> str:
    return (
        f"row {line} holds a formula with no stored value; "
        "open the workbook in Excel or LibreOffice and save it, or paste the values"
    )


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
    if delimiter == " ":
        text = text.replace("\t", " ")
    text, dictionaries = _without_dictionaries(text, delimiter) if "{" in text else (text, {})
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
        cells = list(map(tuple, reader))
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}; is a quotation mark left open?") from None
    lines: Iterable[int] = count(1)
    if reader.line_num > len(cells):  # some cells hold line breaks
        lines = accumulate(1 + "".join(row).count("\n") for row in cells)
    if cells.pop() != (END,):
        raise InputError(
            f"a quotation mark is left open after line {max(islice(lines, len(cells)), default=0)}"
        )
    # Looking for padding takes a third of the time that trimming does.
    if any(map(ne, chain.from_iterable(cells), map(str.strip, chain.from_iterable(cells)))):
        cells = [tuple(map(str.strip, row)) for row in cells]
    is_filled = list(map(any, cells))
    filled, numbers = list(compress(cells, is_filled)), list(compress(lines, is_filled))
    return Rows(
        filled, numbers, delimiter, dictionaries, has_marks=any(mark[0] in text for mark in COMMENT_MARKS)
    )


def _without_dictionaries(text: str, delimiter: str) -> tuple[str, dict[int, str]]:
    lines, dictionaries = text.split("\n"), {}
    inside = ".*" if delimiter == " " else "(?:'.*)?"
    ending = re.compile(rf"{re.escape(delimiter)}(\{{{inside}\}}) *$")
    for number, line in enumerate(lines):
        if found := ending.search(line):
            lines[number], dictionaries[number + 1] = line[: found.start()], found[1]
    return "\n".join(lines), dictionaries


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
        is_uneven = not all(mark in line for line in sample)
        if mark == "\t" and is_uneven and len({len(line.split()) for line in sample}) == 1:
            break
        return mark
    return " "


def _only_inside_cells(mark: str, sample: list[str]) -> bool:
    """Whether commas split a header as they do the rows, and only the rows hold `mark`: "SRID=4326;POINT"."""
    commas = Counter(line.count(",") for line in sample).most_common(1)[0][0] if sample else 0
    alike = [line for line in sample if line.count(",") == commas]
    between_words = any(re.search(r"[^\d\s],\S|,[^\d\s]", line) for line in alike[1:])
    return commas > 0 and between_words and mark not in alike[0]
