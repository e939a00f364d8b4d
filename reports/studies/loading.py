"""The rows of runs.csv as a table in which a label names one method and each run stands once."""

import math
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from biconpart.instances.errors import InputError
from biconpart.instances.features import FEATURES
from biconpart.instances.formats.stored.results import (
    RESULT_COLUMNS,
    Row,
    each_run_once,
    files_of,
    read_invocations,
    read_rows,
    settings_of,
)
from biconpart.instances.lateness import SCALED, lateness_in_words, latest_end, scaled_limit, took_more_cores
from biconpart.instances.library.catalogue import entries, family_of, is_weighted

NUMBERS = (
    "seed objective seconds upper_bound optimum best_known seconds_to_best iterations iterations_to_best "
    "alpha parts max_size nodes edges best_bound time_limit proved_bound rejected "
    "cpu_seconds starved_seconds start_objective"
)
SHARDS_LISTED = 20

Meaning = tuple[str, ...]


def load_runs(folder: Path) -> tuple[pd.DataFrame, list[str]]:
    """The runs, and what a reader should be told of them."""
    rows = read_rows(folder)
    if not rows:
        raise InputError(f"{folder} holds no finished runs")
    notes = [
        *_set_apart(rows, "method", _method_meanings(rows), "runs of different code, files or settings"),
        *_set_apart(rows, "instance", [(row["instance_hash"],) for row in rows], "different instances"),
    ]
    once = each_run_once(rows)
    if len(once) < len(rows):
        notes.append(f"{len(rows) - len(once)} row(s) of runs.csv repeat a run, which counts once")
    runs = pd.DataFrame([_completed(row) for row in once])
    for name in (*NUMBERS.split(), *FEATURES):
        try:
            runs[name] = pd.to_numeric(runs[name].where(runs[name] != "")).astype(float)
        except ValueError as error:
            raise InputError(f"{folder}: the column {name!r} of runs.csv: {error}") from None
    if np.isinf(runs[["objective", "seconds"]].to_numpy()).any():
        raise InputError(f"{folder}: an objective or a time in runs.csv is infinite")
    runs["time_limit"] = (
        runs["time_limit"].fillna(runs.apply(_time_limit, axis=1)).replace(math.inf, math.nan)
    )
    runs["weighted"] = runs["weighted"].str.lower() == "true"
    runs["is_claim"] = runs["proved_bound"].notna()
    runs["proved_bound"] = runs["proved_bound"].fillna(runs["upper_bound"])
    cutoff = _cutoffs(runs)
    threads = runs["parameters"].map(lambda parameters: settings_of(parameters).get("threads"))
    runs["threads"] = pd.to_numeric(threads, errors="coerce").fillna(1)
    runs["over_cores"] = list(map(took_more_cores, runs["cpu_seconds"], runs["seconds"], runs["threads"]))
    runs["late"] = (runs["seconds"] > cutoff) | runs["over_cores"]
    runs["failed"] = runs["objective"].isna()
    is_fair = (runs["seconds_to_best"] <= cutoff) & ~runs["over_cores"]
    runs["scored_late"] = runs["late"] & ~runs["failed"] & ~is_fair
    return runs, notes


def with_failures(runs: pd.DataFrame, causes: dict[int, str]) -> pd.DataFrame:
    """The runs at these places count as failed."""
    runs, places = runs.copy(), list(causes)
    runs.loc[places, list(RESULT_COLUMNS)] = math.nan
    runs.loc[places, "status"] = "failed"
    runs.loc[places, "failed"] = True
    runs.loc[places, "scored_late"] = False
    runs["failure"] = [causes.get(place, cause) for place, cause in enumerate(runs["failure"])]
    return runs


def late_runs(runs: pd.DataFrame) -> dict[int, str]:
    return {
        place: lateness_in_words(run["seconds"], run["time_limit"], run["cpu_seconds"], run["threads"])
        for place, run in enumerate(runs.to_dict("records"))
        if run["late"] and not run["failed"]
    }


def missing_shards(folder: Path, keys: set[str]) -> list[str]:
    """In words, for each study of which the folder holds shards. `keys` are those of its runs."""
    studies: dict[tuple[str, int], dict[int, list[str]]] = {}
    for invocations in read_invocations(folder).values():
        for invocation in invocations:
            if invocation["shard"]:
                number, count = invocation["shard"]
                studies.setdefault((invocation["plan"], count), {})[number] = invocation["keys"]
    found = []
    for (plan, count), shards in studies.items():
        of = f"of {count}" if len(studies) == 1 else f"of {count} (study {plan})"
        absent = [str(number) for number in range(1, count + 1) if number not in shards]
        listed = ", ".join(absent[:SHARDS_LISTED] + (["..."] if len(absent) > SHARDS_LISTED else []))
        if absent:
            found.append(
                f"shard {listed} {of} is missing" if len(absent) == 1 else f"shards {listed} {of} are missing"
            )
        for number, planned in sorted(shards.items()):
            if lacking := len(set(planned) - keys):
                found.append(f"shard {number} {of} lacks {lacking} of its {len(planned)} runs")
    return found


def unlike_machines(runs: pd.DataFrame) -> list[str]:
    machines = Counter(machine for machine in runs["machine"] if machine)
    if len(machines) < 2:
        return []
    listed = "; ".join(f"{count} on {machine}" for machine, count in machines.most_common())
    return [f"the runs are from unlike machines, which matters for times and under time limits: {listed}"]


def rejections(runs: pd.DataFrame) -> Iterator[str]:
    for method, own in runs[runs["rejected"] > 0].groupby("method"):
        first = own.iloc[0]
        yield (
            f"the checker turned down {own['rejected'].sum():.0f} report(s) of {method} "
            f"in {len(own)} run(s); in the first, on {first['instance']}, {first['rejection']}"
        )


def _method_meanings(rows: list[Row]) -> list[Meaning]:
    """A file tells runs apart only if runs of one label have read different versions of it."""
    versions: dict[tuple[str, str], set[str]] = {}
    for row in rows:
        for name, digest in files_of(row).items():
            versions.setdefault((row["method"], name), set()).add(str(digest))
    return [
        (
            row["parameters"],
            row["version"],
            *(
                str(digest)
                for name, digest in files_of(row).items()
                if len(versions[row["method"], name]) > 1
            ),
        )
        for row in rows
    ]


def _set_apart(rows: list[Row], kind: str, own_meanings: list[Meaning], what: str) -> Iterator[str]:
    """Numbers a name whose rows differ in their meanings, so that they are never pooled."""
    meanings: dict[str, dict[Meaning, int]] = {}
    for row, meaning in zip(rows, own_meanings, strict=True):
        if any(meaning):
            known = meanings.setdefault(row[kind], {})
            known.setdefault(meaning, len(known) + 1)
    for row, meaning in zip(rows, own_meanings, strict=True):
        if len(known := meanings.get(row[kind], {})) > 1:
            row[kind] = f"{row[kind]} #{known.get(meaning, 1)}"
    for name, known in meanings.items():
        if len(known) > 1:
            yield f"the {kind} {name!r} stands for {what}, which are kept apart as #1 to #{len(known)}"


def _completed(row: Row) -> Row:
    """With what earlier releases, and other programs, leave out."""
    entry = entries().get(row["instance"])
    if entry and row["instance_hash"] in ("", entry["fingerprint"]):
        row["weighted"] = str(is_weighted(entry))
        if row["family"] in ("", row["instance"], entry["recipe"].split()[0]):
            row["family"] = family_of(entry)
    is_users = "source" in settings_of(row["parameters"])
    if is_users and row["iterations"] == "0" and not row["statistics"]:  # it gave none
        row |= {"iterations": "", "iterations_to_best": ""}
    if row["status"] == "failed" or not row["objective"]:
        row |= dict.fromkeys(RESULT_COLUMNS, "")
    return row | {"family": row["family"] or row["instance"], "kind": row["kind"] or "heuristic"}


def _cutoffs(runs: pd.DataFrame) -> pd.Series:
    """A run keeps the grace under which it was made. In release 0.1.0 that was 10%, and at least 0.2 s."""
    limits = runs["time_limit"]
    earlier = limits + (0.1 * limits).clip(lower=0.2)
    return limits.map(latest_end).mask(runs["version"].str.startswith("0.1.0+"), earlier)


def _time_limit(run: pd.Series) -> float:
    limit = settings_of(run["parameters"]).get("time_limit")
    if limit == SCALED and not math.isnan(run["nodes"]):
        return scaled_limit(run["nodes"])
    return limit if isinstance(limit, int | float) else math.nan
