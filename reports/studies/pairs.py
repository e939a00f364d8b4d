"""Two methods at a time, paired by instance. The instance is the unit: seeds on one are averaged first."""

import itertools
from collections.abc import Collection, Iterator
from typing import Any

import pandas as pd

from biconpart.reports.studies.scores import errors_by_instance
from biconpart.reports.studies.statistics import SIGNIFICANCE, holm, mean_interval, signed_rank_test

COLUMNS = "method other instances wins ties losses lead ci_low ci_high p_value p_holm favours verdict"
CHANCE = "could be chance"

Pair = dict[Any, Any]


def pair(errors: pd.DataFrame, method: str, other: str) -> Pair | None:
    """How `method` fares on the instances that both ran. Its `lead` is in points of error."""
    if method not in errors or other not in errors:
        return None
    lead = (errors[other] - errors[method]).dropna().round(10)
    if lead.empty:
        return None
    low, high = mean_interval(lead)
    p_value, side = signed_rank_test(lead)
    return {
        "method": method,
        "other": other,
        "instances": len(lead),
        "wins": int((lead > 0).sum()),
        "ties": int((lead == 0).sum()),
        "losses": int((lead < 0).sum()),
        "lead": lead.mean(),
        "ci_low": low,
        "ci_high": high,
        "p_value": p_value,
        "favours": {1: method, 0: "", -1: other}[side],
    }


def every_pair(runs: pd.DataFrame) -> Iterator[Pair]:
    """The method with the lower mean error stands first."""
    errors = errors_by_instance(runs)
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


def judged(rows: list[Pair], late: Collection[str], keys: tuple[str, ...] = ()) -> pd.DataFrame:
    """With Holm's correction over these rows, and what each then says. `keys` are further columns."""
    table = pd.DataFrame(rows, columns=[*keys, *COLUMNS.split()])
    table["p_holm"] = holm(table["p_value"])
    table["verdict"] = [_in_words(row, late) for row in table.to_dict("records")]
    return table


def pairs_by(runs: pd.DataFrame, column: str, key: str, late: Collection[str]) -> pd.DataFrame:
    """Every pair, for each value of `column`, which the result calls `key`."""
    rows = [{key: value} | row for value, own in runs.groupby(column) for row in every_pair(own)]
    return judged(rows, late, (key,))


def look_up(table: pd.DataFrame, method: str, other: str) -> Pair | None:
    for row in table.to_dict("records"):
        if {row["method"], row["other"]} == {method, other}:
            return row if row["method"] == method else turned(row)
    return None


def winner(row: Pair, late: Collection[str]) -> str | None:
    """The method that is significantly better, by its mean and on more instances too, unless it is late."""
    row = row if row["favours"] == row["method"] else turned(row)
    is_clear = row["p_holm"] < SIGNIFICANCE and row["lead"] > 0 and row["wins"] > row["losses"]
    return row["method"] if is_clear and row["method"] not in late else None


def _in_words(row: Pair, late: Collection[str]) -> str:
    ahead = row["method"] if row["lead"] > 0 else row["other"]
    if row["wins"] == row["losses"] == 0:
        return "level"
    if ahead in late:
        return f"{ahead} is late"
    if row["p_holm"] >= SIGNIFICANCE:
        return CHANCE
    if better := winner(row, late):
        return f"{better} wins"
    if row["favours"] in late:
        return f"{row['favours']} is late"
    return f"mixed: the test favours {row['favours']}"
