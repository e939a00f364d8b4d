"""Figures and lists as people read them."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

NOTHING = "–"
SMALLEST_P = 0.0001


def figure(value: Any, form: str = ".10g") -> str:
    return NOTHING if pd.isna(value) else format(value, form)


def error(value: float) -> str:
    """In a table. Only no error at all shows as 0.00."""
    return "<0.01" if 1e-10 < value < 0.005 else figure(round(value, 10) + 0, ".2f")


def mean_value(value: float) -> str:
    return figure(round(value, 2)) if value >= 10 else figure(value, ".4g")


def seconds(value: float) -> str:
    return figure(value, ".3f" if value < 10 else ".1f")


def percent(value: float) -> str:
    """In a sentence, to the digits that a mean error can bear."""
    return f"{points(value)}%"


def points(value: float) -> str:
    if 0 < value < 0.001:
        return "under 0.001"
    return f"{value:.0f}" if value >= 10 or value == 0 else f"{value:#.2g}".rstrip(".")


def p_value(value: float) -> str:
    return f"< {SMALLEST_P}" if value < SMALLEST_P else f"{value:.2g}"


def p_is(value: float) -> str:
    return f"p {p_value(value)}" if value < SMALLEST_P else f"p = {p_value(value)}"


def interval(low: float, high: float, form: str) -> str:
    return f"({low:{form}} to {high:{form}})" if pd.notna(high) else ""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]
