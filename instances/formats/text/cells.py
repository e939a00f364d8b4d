"""A user's text stays text: in CSV cells that a spreadsheet will not run as a formula, and in a terminal."""

import csv
import io
from collections.abc import Iterable

from biconpart.instances.formats.text.files import PathLike, write_file

RISKY_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", " ", "'")


def printable(text: object) -> str:
    """It can neither break the line nor steer the terminal."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in str(text))


def guard(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(RISKY_STARTS) else value


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and text[1:].startswith(RISKY_STARTS) else text


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([guard(value) for value in row] for row in rows)
    return text.getvalue()


def write_csv(path: PathLike, rows: Iterable[Iterable[object]]) -> None:
    """A table of labels. Any but a whole number is written as text."""
    text = csv_text([cell if type(cell) is int else str(cell) for cell in row] for row in rows)
    write_file(path, text if text.isascii() else "\ufeff" + text)  # Excel needs the mark to see UTF-8
