"""Commands that take one run of a study further: to repeat it, or to shrink its instance."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.jobs import Job
from biconpart.benchmark.measuring import LARGEST_KEPT, Row
from biconpart.benchmark.suites import Suite
from biconpart.instances.formats.stored.results import HERE, instance_path
from biconpart.instances.lateness import SCALED
from biconpart.instances.library.catalogue import PREFIX, entry_with


def repeating_command(job: Job, row: Row, suite: Suite, kept_suite: str | None) -> list[str]:
    """It runs the user's code as it is by then, unless only the results folder has that.

    Without a `kept_suite` the folder is a temporary one, and there may be no command.
    """
    entrant, case = job.entrant, job.case
    if _can_be_named(entrant) and "instance_hash" in row:
        if case.is_of_the_library:
            return _solving(PREFIX + case.name, job, row)
        if kept_suite and (case.given is not None or row["nodes"] <= LARGEST_KEPT):
            return _solving(instance_path(HERE, row["instance_hash"]).as_posix(), job, row)
    if not kept_suite:
        return []
    # A program is run in the folder of its suite.
    file = os.path.relpath(suite.file) if entrant.command and suite.file else kept_suite
    label = f'"{entrant.label}"' if "," in entrant.label else entrant.label
    words = ["biconpart", "bench", file, "--methods", label, "--only", case.name, *_limits(job, row)]
    return [*words, "--output", f"{HERE}-again", "--fresh"]


def _can_be_named(entrant: Entrant) -> bool:
    """Whether `--method` finds it from the current folder."""
    if entrant.command or entrant.closure or entrant.kind:
        return False
    return all(Path(module.relative_path).exists() for module in entrant.modules)


def _solving(file: str, job: Job, row: Row) -> list[str]:
    entrant = job.entrant
    words = ["biconpart", "solve", file, "--method", entrant.name, *_limits(job, row)]
    return [*words, *_options(entrant.options), "--threads", str(entrant.threads)]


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
    if entrant is None or not (entry or path.exists()):
        return []
    words = ["biconpart", "shrink", PREFIX + entry["name"] if entry else str(path)]
    if _can_be_named(entrant) or not suite.file:
        words += ["--method", entrant.name, *_options(entrant.options)]
    else:
        words += ["--suite", os.path.relpath(suite.file), "--method", entrant.label]
        words += _options(
            {name: value for name, value in entrant.options.items() if name not in entrant.grid}
        )
    seconds = entrant.time_limit if entrant.time_limit != SCALED else None
    limits = {
        "--seed": int(run["seed"]),
        "--run-time-limit": seconds,
        "--max-iterations": entrant.max_iterations,
    }
    return [*words, *_flags(limits), "--output", "small.json"]


def _options(options: Mapping[str, Any]) -> list[str]:
    pairs = (f"{name}={json.dumps(value, default=str)}" for name, value in options.items())
    return [word for pair in pairs for word in ("--option", pair)]


def _flags(values: Mapping[str, Any]) -> list[str]:
    return [word for flag, value in values.items() if value is not None for word in (flag, str(value))]
