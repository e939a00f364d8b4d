"""Each method of one results folder against the same label in another."""

from dataclasses import dataclass

import pandas as pd

from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.results import settings_change, settings_of
from biconpart.reports.layout.table import Table
from biconpart.reports.studies.aggregation import aggregate, by_method
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.loading import unlike_machines
from biconpart.reports.studies.pairs import CHANCE, Pair, judged, pair, record_of
from biconpart.reports.studies.scores import score
from biconpart.reports.studies.statistics import SIGNIFICANCE
from biconpart.reports.studies.wording import interval, p_value

OLD, NEW = "old", "new"
HEADER = ["method", "old, %", "new, %", "new's lead", "W/T/L", "p", "Holm's p", "verdict"]


@dataclass(frozen=True)
class Regressions:
    """`faults` name the methods that are significantly worse, or fail more often."""

    table: Table
    faults: list[str]
    notes: list[str]


def regressions(old: Findings, new: Findings) -> Regressions:
    runs = _scored_together(old, new)
    rows, notes, compared = [], [], []
    for method, own in runs.groupby("method"):
        sides = own.groupby("instance")["side"].transform("nunique")
        shared = own[sides == 2]
        if shared.empty:
            where = (
                f"is only in the {own['side'].iloc[0]} folder"
                if own["side"].nunique() == 1
                else "ran on other instances in each folder"
            )
            notes.append(f"{method} {where}")
            continue
        if apart := own["instance"][sides == 1].nunique():
            notes.append(f"{method} ran on {apart} instance(s) in one folder only, and those are left out")
        notes += _other_settings(str(method), shared)
        rows.append(_paired(str(method), shared))
        compared.append(shared)
    if not rows:
        raise InputError("no label has runs on the same instance in both folders")
    keys = tuple(name for name in rows[0] if name.endswith((f"_{OLD}", f"_{NEW}", "label")))
    records = judged(rows, {}, keys).to_dict("records")
    title = "Mean error in each folder, the new one's wins, ties and losses by instance, and Wilcoxon's test"
    faults = [f"{row['label']} {fault}" for row in records for fault in _faults(row)]
    return Regressions(
        Table(title, HEADER, list(map(_shown, records))), faults, notes + unlike_machines(pd.concat(compared))
    )


def _scored_together(old: Findings, new: Findings) -> pd.DataFrame:
    """Against one reference. An instance is known by its content, so that a name may change or be reused."""
    sides = [old.stored.assign(side=OLD), new.stored.assign(side=NEW)]
    hashes = [runs.groupby("instance")["instance_hash"].transform("max") for runs in sides]
    if all((own != "").any() for own in hashes):
        sides = [
            runs.assign(instance=own.where(own != "", runs["instance"]))
            for runs, own in zip(sides, hashes, strict=True)
        ]
    return score(pd.concat(sides, ignore_index=True), {})


def _paired(label: str, runs: pd.DataFrame) -> Pair:
    runs = runs.assign(method=runs["side"])
    by_instance = aggregate(runs, ["instance", "method"])
    row = {"label": label} | (pair(by_method(by_instance), NEW, OLD) or {})
    for total in aggregate(runs, ["method"]).to_dict("records"):
        side = total["method"]
        row[f"error_{side}"] = total["error_mean"]
        row[f"failed_{side}"] = total["failure_rate"]
        row[f"late_{side}"] = total["late"] > 0
    return row


def _other_settings(label: str, runs: pd.DataFrame) -> list[str]:
    """Other code is what a comparison is for, but other limits make it unfair."""
    old, new = (runs["parameters"][runs["side"] == side].iloc[0] for side in (OLD, NEW))
    if settings_of(old) | {"source": None, "method": None} == settings_of(new) | {
        "source": None,
        "method": None,
    }:
        return []
    return [f"{label} had {settings_change(old, new)} in the old folder"]


def _is_worse(row: Pair) -> bool:
    return row["p_holm"] < SIGNIFICANCE and row["favours"] == OLD


def _faults(row: Pair) -> list[str]:
    faults = []
    if _is_worse(row):
        faults.append(
            f"is worse on {row['losses']} of {row['instances']} instances (Holm's p {p_value(row['p_holm'])})"
        )
    if row["failed_new"] > row["failed_old"] + 1e-12:
        faults.append(
            f"fails more often: in {row['failed_new']:.1%} of its runs, against {row['failed_old']:.1%}"
        )
    return faults


def _shown(row: Pair) -> list[str]:
    words = {"new wins": "better", "level": "level", CHANCE: CHANCE}
    verdict = "worse" if _is_worse(row) else words.get(row["verdict"], "mixed")
    if row["late_new"] and verdict == "better":
        verdict = "ahead, but late"
    errors = [f"{row[f'error_{side}']:.2f}{' (late)' if row[f'late_{side}'] else ''}" for side in (OLD, NEW)]
    return [
        row["label"],
        *errors,
        f"{row['lead']:.2f} {interval(row['ci_low'], row['ci_high'], '.2f')}",
        record_of(row),
        p_value(row["p_value"]),
        p_value(row["p_holm"]),
        verdict,
    ]
