"""Numbers as people type them, with decimal points or commas and with or without thousands marks."""

import math
import re
from collections.abc import Mapping
from typing import Any

from biconpart.instances.amounts import Number
from biconpart.instances.errors import InputError
from biconpart.instances.instance import Label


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
    name: str, values: Mapping[Label, Any], decimal: str | None, semicolons: bool, owner: str = "node"
) -> dict[Label, Any]:
    """Turn the texts among `values` into numbers. The whole column decides which mark is the decimal one."""
    if decimal not in (None, ".", ","):
        raise InputError(f"--decimal must be '.' or ',', not {decimal!r}")
    texts = {value: node for node, value in values.items() if isinstance(value, str)}
    # No mark can be one of thousands in "0.5" or "12.25", so such a column needs no second reading.
    if decimal != "," and all(map(PLAIN.fullmatch, texts)) and not all(map(PATTERNS[","].fullmatch, texts)):
        return {node: _plain(value) if isinstance(value, str) else value for node, value in values.items()}
    readings = {mark: {text: _number(text, mark) for text in texts} for mark in decimal or ".,"}
    complete = [mark for mark, reading in readings.items() if None not in reading.values()]
    if not complete:
        for text, node in texts.items():
            if all(reading[text] is None for reading in readings.values()):
                raise InputError(f"the {name} of {owner} {node!r} is {text!r}, which is not a number")
        raise InputError(f"the {name} column mixes decimal points and decimal commas")
    mark = complete[0]
    if len(complete) == 2 and readings["."] != readings[","]:
        mark, other = ",." if semicolons else ".,"
        for text, node in texts.items():
            if other in text:
                raise InputError(
                    f"the {name} of {owner} {node!r}, {text}, could have a decimal or a thousands mark; "
                    "set --decimal to '.' or ','"
                )
    return {
        node: readings[mark][value] if isinstance(value, str) else value for node, value in values.items()
    }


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
