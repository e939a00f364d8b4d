"""`bench`, `read_study` and `library`: studies from Python."""

import io
import os
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from biconpart.benchmark.conducting import BENCH_METHODS, conduct
from biconpart.benchmark.entrants import is_plain
from biconpart.benchmark.execution import Execution
from biconpart.benchmark.jobs import Shard
from biconpart.benchmark.store import Store
from biconpart.benchmark.suites import MethodLike, Methods, Suite, load_suite
from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import PathLike
from biconpart.instances.functions import name_of
from biconpart.instances.instance import Instance
from biconpart.instances.library.catalogue import PREFIX, select
from biconpart.instances.library.copying import index_text
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.study import Study

LISTED = 5  # items of a list, in the call that a results folder keeps

Instances = PathLike | Instance | Iterable[PathLike | Instance] | pd.DataFrame


def bench(
    instances: Instances = "quick",
    methods: Methods | None = None,
    *,
    seeds: int | Iterable[int] | None = None,
    time_limit: float | str | None = None,
    max_iterations: int | None = None,
    start: MethodLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    output: PathLike | None = None,
    shard: str | None = None,
    strict: bool = False,
    timeout: float | None = None,
    fresh: bool = False,
    retry_failed: bool = False,
    progress: bool = True,
) -> Study:
    """Run each method on each instance with each seed, and check every answer.

    `instances` is a suite's name or file, "library:SET", rows of `library()`, or a list of Instances and
    files. `methods` is a list, or a mapping from label, of names, functions, or pairs of one and its options.
    `start` is one more method, whose solution every exact method gets.
    Without `output` nothing is left on disk; with it, the same call resumes. Ctrl-C returns what is done.

    >>> study = bench("library:case57-3x16-s1", ["grow", "auto"], max_iterations=1000, progress=False)
    >>> study.runs[["method", "reference", "error"]].to_numpy().tolist()
    [['auto', 'optimum', 0.0], ['grow', 'optimum', 0.0]]
    """
    sources = _sources(instances)
    suite = load_suite(sources, BENCH_METHODS).with_methods(methods, start).with_seeds(seeds)
    suite = suite.with_limits(time_limit=time_limit, max_iterations=max_iterations)
    settings: dict[str, Any] = {"seeds": suite.seeds, "start": start}
    settings |= {"time_limit": time_limit, "max_iterations": max_iterations}
    settings |= {"shard": shard, "strict": strict or None, "timeout": timeout, "workers": workers}
    execution = Execution(
        workers=workers,
        scheduler=scheduler,
        timeout=timeout,
        shard=None if shard is None else Shard.parse(shard),
        strict=strict,
        fresh=fresh,
        retry_failed=retry_failed,
        progress=progress,
        command=None if output is None else _call(sources, methods, settings),
    )
    if output is not None:
        return _study(suite, execution, Path(output), is_kept=True)
    with tempfile.TemporaryDirectory(prefix="biconpart-") as folder:
        return _study(suite, execution, Path(folder), is_kept=False)


def read_study(folder: PathLike, strict: bool = False) -> Study:
    """The study in a results folder, its solutions checked again. If `strict`, late runs count as failed."""
    findings = Findings(Path(folder), strict)
    _warn_of(findings, findings.notes, stacklevel=3)
    return Study(findings, Path(folder))


def library(choice: str = "all") -> pd.DataFrame:
    """The standard instances and their records: all, a set, a split, both as in "hard-test", or one.

    >>> library("case57-3x16-s1")[["nodes", "best", "status"]].to_numpy().tolist()
    [[57, 38, 'optimal']]
    """
    return pd.read_csv(io.StringIO(index_text(select(choice))), dtype={"checksum": str, "fingerprint": str})


def _study(suite: Suite, execution: Execution, folder: Path, is_kept: bool) -> Study:
    interrupted = False
    try:
        findings = conduct(suite, execution, folder, reports=is_kept)
    except KeyboardInterrupt:
        if not Store(folder).has_runs:
            raise
        findings, interrupted = Findings(folder, execution.strict, name=suite.name), True
    if findings is None:
        raise InputError("there are more shards than runs, and this one has none")
    notes = [note for note in findings.notes if not (execution.shard and note in findings.missing_shards)]
    if interrupted:
        notes.append(f"interrupted: the study has the {len(findings.runs)} run(s) that had ended")
    _warn_of(findings, notes, stacklevel=4)
    return Study(findings, folder if is_kept else None, interrupted)


def _warn_of(findings: Findings, notes: list[str], stacklevel: int) -> None:
    texts = [*notes, *(f"contradiction on {text}" for text in findings.contradictions)]
    for method, failures in findings.failures.groupby("method"):
        first = failures.iloc[0]
        texts.append(
            f"{method} failed in {len(failures)} run(s), such as on {first['instance']}: {first['failure']}"
            "; the study's `failures` has the tracebacks"
        )
    texts += [
        f"{method} was late, so its results are not within its time limit" for method in sorted(findings.late)
    ]
    for text in texts:
        warnings.warn(text, RuntimeWarning, stacklevel=stacklevel)


def _sources(instances: Any) -> list[PathLike | Instance]:
    if isinstance(instances, pd.DataFrame):
        if "name" not in instances:
            raise InputError("a table of instances needs the column 'name', as library() has it")
        return [f"{PREFIX}{name}" for name in instances["name"]]
    if isinstance(instances, str | os.PathLike) or not isinstance(instances, Iterable):
        return [instances]
    return list(instances)


def _call(sources: list[PathLike | Instance], methods: Methods | None, settings: dict[str, Any]) -> str:
    """For a reader. The suite that is kept beside it has everything in full."""
    arguments = [_shown(sources[0] if len(sources) == 1 else sources), _shown(methods)]
    arguments += [f"{name}={_shown(value)}" for name, value in settings.items() if value is not None]
    return f"biconpart.bench({', '.join(arguments)})"


def _shown(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key!r}: {_shown(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        items = ", ".join([*map(_shown, value[:LISTED]), *(["..."] if len(value) > LISTED else [])])
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    if isinstance(value, os.PathLike):
        return repr(os.fspath(value))
    if value is None or isinstance(value, Instance) or is_plain(value):
        return repr(value)
    return name_of(value) if callable(value) else "..."  # it may hold anything
