"""Two methods at a time, paired by instance. The instance is the unit: seeds on one are averaged first."""

import itertools
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from biconpart.reports.studies.aggregation import DIGITS, by_method
from biconpart.reports.studies.statistics import SIGNIFICANCE, half_interval, holm, signed_rank_test

COLUMNS = "method other instances wins ties losses lead ci_low ci_high p_value p_holm favours verdict"
CHANCE = "could be chance"

Pair = dict[Any, Any]
Barred = Mapping[str, str]  # the methods that can win nothing, and why, as in "is late"


def pair(figures: pd.DataFrame, method: str, other: str) -> Pair | None:
    """How `method` fares on the instances for which both have a figure. Its `lead` is by how much less."""
    if method not in figures or other not in figures:
        return None
    lead = (figures[other] - figures[method]).dropna().round(DIGITS)
    if lead.empty:
        return None
    half = float(half_interval(lead.std(), len(lead)))
    p_value, side = signed_rank_test(lead)
    return {
        "method": method,
        "other": other,
        "instances": len(lead),
        "wins": int((lead > 0).sum()),
        "ties": int((lead == 0).sum()),
        "losses": int((lead < 0).sum()),
        "lead": lead.mean(),
        "ci_low": lead.mean() - half,
        "ci_high": lead.mean() + half,
        "p_value": p_value,
        "favours": {1: method, 0: "", -1: other}[side],
    }


def every_pair(by_instance: pd.DataFrame) -> Iterator[Pair]:
    """The method with the lower mean error stands first."""
    errors = by_method(by_instance)
    for one, other in itertools.combinations(map(str, errors.columns), 2):
        if found := pair(errors, one, other):
            yield found if found["lead"] >= 0 else turned(found)


def turned(row: Pair) -> Pair:
    """The same, as the other method sees it."""
    return row | {
        "method": row["other"],
        "other": row["method"],
        "wins": row["losses"],
        "losses": row["wins"],
        "lead": 0 - row["lead"],
        "ci_low": 0 - row["ci_high"],
        "ci_high": 0 - row["ci_low"],
    }


def record_of(row: Pair) -> str:
    return f"{row['wins']}/{row['ties']}/{row['losses']}"


def judged(rows: list[Pair], barred: Barred, keys: tuple[str, ...] = ()) -> pd.DataFrame:
    """With Holm's correction over these rows, and what each then says. `keys` are further columns."""
    table = pd.DataFrame(rows, columns=[*keys, *COLUMNS.split()])
    table["p_holm"] = holm(table["p_value"])
    table["verdict"] = [_in_words(row, barred) for row in table.to_dict("records")]
    return table


def pairs_by(by_instance: pd.DataFrame, key: str, barred: Barred) -> pd.DataFrame:
    """Every pair, for each value of the column `key`."""
    rows = [{key: value} | row for value, own in by_instance.groupby(key) for row in every_pair(own)]
    return judged(rows, barred, (key,))


def look_up(table: pd.DataFrame, method: str, other: str) -> Pair | None:
    for row in table.to_dict("records"):
        if {row["method"], row["other"]} == {method, other}:
            return row if row["method"] == method else turned(row)
    return None


def winner(row: Pair, barred: Barred) -> str | None:
    """The method that is significantly better, by its mean and on more instances too, unless barred."""
    row = row if row["favours"] == row["method"] else turned(row)
    is_clear = row["p_holm"] < SIGNIFICANCE and row["lead"] > 0 and row["wins"] > row["losses"]
    return row["method"] if is_clear and row["method"] not in barred else None


def _in_words(row: Pair, barred: Barred) -> str:
    ahead = row["method"] if row["lead"] > 0 else row["other"]
    if row["wins"] == row["losses"] == 0:
        return "level"
    if ahead in barred:
        return f"{ahead} {barred[ahead]}"
    if row["p_holm"] >= SIGNIFICANCE:
        return CHANCE
    if better := winner(row, barred):
        return f"{better} wins"
    if row["favours"] in barred:
        return f"{row['favours']} {barred[row['favours']]}"
    return f"mixed: the test favours {row['favours']}"
