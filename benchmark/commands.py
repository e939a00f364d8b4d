"""Commands that take one run of a study further: to repeat it, or to shrink its instance."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from biconpart.benchmark.cases import Case
from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.jobs import Job
from biconpart.benchmark.measuring import Row
from biconpart.benchmark.preparing import LARGEST_KEPT
from biconpart.benchmark.privacy import value_without_paths
from biconpart.benchmark.suites import Suite
from biconpart.instances.formats.stored.results import HERE, STARTS, instance_path, solution_path
from biconpart.instances.lateness import SCALED
from biconpart.instances.library.catalogue import PREFIX, entry_with


def repeating_command(job: Job, row: Row, suite: Suite, kept_suite: str | None) -> list[str]:
    """It runs the user's code as it is by then. Empty if no command can, without naming an absolute path.

    Without a `kept_suite` the folder is a temporary one.
    """
    words = _repeating(job, row, suite, kept_suite)
    return words if value_without_paths(words) == words else []


def _repeating(job: Job, row: Row, suite: Suite, kept_suite: str | None) -> list[str]:
    entrant, case = job.entrant, job.case
    if not case.can_be_named:
        return []
    if entrant.closure or (job.start and (not kept_suite or "start_objective" not in row)):
        return []
    if _can_be_named(entrant) and "instance_hash" in row:
        if case.is_of_the_library:
            return _solving(PREFIX + case.name, job, row)
        if kept_suite and (case.given is not None or row["nodes"] <= LARGEST_KEPT):
            return _solving(instance_path(HERE, row["instance_hash"]).as_posix(), job, row)
    if not kept_suite or value_without_paths(entrant.options) != entrant.options:
        return []
    words = ["biconpart", "bench", kept_suite]
    needs_other_files = entrant.command or len(entrant.modules) > 1 or case.conditions
    if suite.file and needs_other_files:  # which the results folder lacks
        words = ["biconpart", "bench", os.path.relpath(suite.file), *_options(_beside_the_grid(entrant))]
        words += ["--start", job.start.entrant.label] if job.start else []
    label = f'"{entrant.label}"' if "," in entrant.label else entrant.label
    words += ["--methods", label, "--only", case.name, *_limits(job, row)]
    return [*words, "--output", f"{HERE}-again", "--fresh"]


def _beside_the_grid(entrant: Entrant) -> dict[str, Any]:
    return {name: value for name, value in entrant.options.items() if name not in entrant.grid}


def _can_be_named(entrant: Entrant) -> bool:
    """Whether `--method` finds it from the current folder."""
    if entrant.command or entrant.closure or entrant.kind:
        return False
    return all(Path(module.relative_path).exists() for module in entrant.modules)


def _solving(file: str, job: Job, row: Row) -> list[str]:
    entrant = job.entrant
    words = ["biconpart", "solve", file, "--method", entrant.name, *_conditions(job.case), *_limits(job, row)]
    if job.start:
        words += ["--initial", solution_path(Path(HERE, STARTS), job.start.key).as_posix()]
    return [*words, *_options(entrant.full_options), "--threads", str(entrant.threads)]


def _limits(job: Job, row: Row) -> list[str]:
    given = {
        "--seed": job.seed,
        "--time-limit": row.get("time_limit"),
        "--max-iterations": job.entrant.max_iterations,
    }
    return _flags(given)


def shrinking_command(run: Mapping[Any, Any], folder: Path, suite: Suite) -> list[str]:
    """For a row of a study. Empty if its method or its instance is no longer at hand."""
    entrant = next((entrant for entrant in suite.entrants if entrant.label == run["method"]), None)
    entry = entry_with("fingerprint", run["instance_hash"])
    path = instance_path(folder, run["instance_hash"])
    case = next((case for case in suite.cases if case.name == run["instance"]), None)
    if entrant is None or not (entry or path.exists()):
        return []
    if case and not case.can_be_named:
        return []
    words = ["biconpart", "shrink", PREFIX + entry["name"] if entry else str(path)]
    words += _conditions(case) if case else []
    if _can_be_named(entrant) or not suite.file:
        words += ["--method", entrant.name, *_options(entrant.options)]
    else:
        words += ["--suite", os.path.relpath(suite.file), "--method", entrant.label]
        words += _options(_beside_the_grid(entrant))
    seconds = entrant.time_limit if entrant.time_limit != SCALED else None
    limits = {
        "--seed": int(run["seed"]),
        "--run-time-limit": seconds,
        "--max-iterations": entrant.max_iterations,
    }
    return [*words, *_flags(limits), "--output", "small.json"]


def _conditions(case: Case) -> list[str]:
    return [word for condition in case.conditions for word in ("--condition", str(condition.path))]


def _options(options: Mapping[str, Any]) -> list[str]:
    pairs = (f"{name}={json.dumps(value, default=str)}" for name, value in options.items())
    return [word for pair in pairs for word in ("--option", pair)]


def _flags(values: Mapping[str, Any]) -> list[str]:
    return [word for flag, value in values.items() if value is not None for word in (flag, str(value))]
