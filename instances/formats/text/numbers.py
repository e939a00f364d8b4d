"""Numbers as people type them, with decimal points or commas and with or without thousands marks."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from biconpart.instances.amounts import Number
from biconpart.instances.errors import InputError


def _pattern(point: str, groups: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{groups} '\u2019\xa0\u202f]\d{{3}})+)"
    return re.compile(rf"[-+\u2212]?(?:{whole}(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][-+]?\d+)?", re.ASCII)


NUMERIC = re.compile(r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?")
PLAIN = re.compile(r"-?\d{1,30}(\.\d{1,30})?", re.ASCII)
INFINITE = ("inf", "+inf", "infinity", "∞")
PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def plain_number(text: str) -> Number:
    """A whole number keeps all its digits, as a float would not. Raises ValueError."""
    return int(text) if text.strip().isdecimal() else float(text)


def looks_numeric(text: str) -> bool:
    """In any notation, and without working out its value."""
    return NUMERIC.fullmatch(text) is not None


def read_numbers(
    name: str, cells: Sequence[Any], decimal: str | None, semicolons: bool, owner: Callable[[int], str]
) -> list[Any]:
    """Turn the texts among `cells` into numbers. The whole column decides which mark is the decimal one."""
    texts = [cell for cell in dict.fromkeys(map(_text_or_none, cells)) if cell is not None]

    def named(text: str) -> str:
        return f"the {name} of {owner(cells.index(text))}"

    # No mark can be one of thousands in "0.5" or "12.25", so such a column needs no second reading.
    has_points = decimal != "," and not all(map(PATTERNS[","].fullmatch, texts))
    if (has_points or all(map(str.isdecimal, texts))) and all(map(PLAIN.fullmatch, texts)):
        return [_plain(cell) if isinstance(cell, str) else cell for cell in cells]
    readings = {mark: {text: _number(text, mark) for text in texts} for mark in decimal or ".,"}
    complete = [mark for mark, reading in readings.items() if None not in reading.values()]
    if not complete:
        for text in texts:
            if all(reading[text] is None for reading in readings.values()):
                raise InputError(f"{named(text)} is {text!r}, which is not a number")
        raise InputError(f"the {name} column mixes decimal points and decimal commas")
    mark = complete[0]
    if len(complete) == 2 and readings["."] != readings[","]:
        mark, other = ",." if semicolons else ".,"
        if unclear := [text for text in texts if other in text]:
            raise InputError(
                f"{named(unclear[0])}, {unclear[0]}, could have a decimal or a thousands mark; "
                "set --decimal to '.' or ','"
            )
    return [readings[mark][cell] if isinstance(cell, str) else cell for cell in cells]


def _text_or_none(cell: object) -> str | None:
    return cell if isinstance(cell, str) else None


def _plain(text: str) -> Number:
    return float(text) if "." in text else int(text)


def _number(text: str, mark: str) -> Number | None:
    text = text.strip()
    if text.casefold() in INFINITE:
        return math.inf
    if len(text) > 200 or not PATTERNS[mark].fullmatch(text):
        return None
    text = re.sub(rf"[^-+\deE{mark}]", "", text.replace("\u2212", "-")).replace(mark, ".")
    return int(text) if text.lstrip("+-").isdigit() else float(text)
