"""`biconpart bench`, `verify`, `report`, `merge` and `compare`."""

import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from biconpart.benchmark.conducting import BENCH_METHODS, conduct
from biconpart.benchmark.execution import Execution
from biconpart.benchmark.jobs import Shard
from biconpart.benchmark.merging import merge_into, read_for_merging
from biconpart.benchmark.store import ChangedSettingsError, ChangedVersionError, Store
from biconpart.benchmark.suites import VERIFYING_METHODS, Suite, load_suite
from biconpart.cli.flags import options_from, split, time_limit_from
from biconpart.cli.study_output import show_proofs, show_study
from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.own_files import require_replaceable
from biconpart.instances.formats.stored.results import report_names
from biconpart.instances.messages import fail, note, warn
from biconpart.reports.layout.terminal import Terminal
from biconpart.reports.studies.findings import Findings
from biconpart.reports.studies.regressions import regressions
from biconpart.reports.studies.writing import write_report

VERIFY_METHODS = ("grow-r", "grow-n", "anneal", "auto", *VERIFYING_METHODS)


@dataclass(frozen=True)
class Arguments:
    """Those of `bench` and `verify`. `words` is the command line as it was typed."""

    words: list[str]
    sources: list[str]
    methods: list[str] | None
    start: str | None
    option: dict[str, Any]
    seeds: int | None
    output: Path | None
    workers: int | None
    scheduler: str | None
    time_limit: float | str | None
    timeout: float | None
    strict: bool
    fresh: bool
    retry_failed: bool
    shard: Shard | None = None
    max_iterations: int | None = None
    cells: bool = False
    fail_on_miss: bool = False
    only: str | None = None
    seed: int | None = None

    @classmethod
    def of(cls, given: dict[str, Any], words: list[str]) -> "Arguments":
        fields: dict[str, Any] = dict(given, words=words)
        fields["sources"] = list(given["sources"] or [])
        fields["methods"] = split(given["methods"])
        fields["option"] = options_from(given["option"])
        fields["time_limit"] = time_limit_from(given["time_limit"])
        fields["output"] = given["output"] and Path(given["output"])
        fields["shard"] = None if given.get("shard") is None else Shard.parse(given["shard"])
        return cls(**fields)


def run_bench(arguments: Arguments) -> int:
    suite = load_suite(arguments.sources or ["quick"], BENCH_METHODS)
    suite = suite.with_methods(arguments.methods, arguments.start)
    suite = suite.with_limits(time_limit=arguments.time_limit, max_iterations=arguments.max_iterations)
    suite = _narrowed(suite.with_only(arguments.only), arguments)
    name = f"{suite.name}-{arguments.shard}" if arguments.shard else suite.name
    folder = arguments.output or Path("results", name)
    findings = _run(suite, arguments, folder, ChangedVersionError)
    if findings is None:
        note("there are more shards than runs, and this one has none")
        return 0
    if arguments.shard:  # that the others are missing here is no news
        findings.notes = [text for text in findings.notes if text not in findings.missing_shards]
        note(f"this is {str(arguments.shard).replace('-', ' ')}; `biconpart merge` joins the shards")
    return show_study(findings, folder, arguments.cells, arguments.strict)


def run_verify(arguments: Arguments) -> int:
    suite = load_suite(arguments.sources or ["verify"], VERIFY_METHODS)
    suite = suite.with_methods(arguments.methods, arguments.start, keep_exact=True)
    suite = suite.with_proofs(arguments.time_limit)
    suite = _narrowed(suite, arguments)
    folder = arguments.output or Path("results", f"verify-{suite.name}" if arguments.sources else "verify")
    findings = _run(suite, arguments, folder, ChangedSettingsError)
    assert findings is not None
    return show_proofs(findings, folder, arguments.fail_on_miss, suite)


def show_report(folder: Path, cells: bool, strict: bool) -> int:
    findings = Findings(folder, strict)
    write_report(findings, folder)
    return show_study(findings, folder, cells, strict)


def merge_folders(folders: list[Path], output: Path, strict: bool) -> int:
    sourced = read_for_merging(folders)  # so that a refusal leaves no folder behind
    with Store(output) as store:
        has_proofs = any(row["kind"] == "exact" for _, row in sourced)
        require_replaceable(output, report_names(has_proofs))
        note(f"{merge_into(store, folders)} runs are in {output}")
        findings = Findings(output, strict)
        write_report(findings, output)
    status = show_study(findings, output, cells=False, strict=strict)
    if findings.missing_shards:
        return fail("the study is not whole; merge the rest into the same folder once it has run", 1)
    return status


def compare_folders(old: Path, new: Path, strict: bool) -> int:
    both = Findings(old, strict), Findings(new, strict)
    found = regressions(*both)
    print(Terminal.of_stdout().table(found.table))
    faults = list(found.faults)
    for folder, findings in zip((old, new), both, strict=True):
        for text in findings.notes:
            warn(f"{folder}: {text}")
        faults += [f"{folder}: contradiction on {text}" for text in findings.contradictions]
    for text in found.notes:
        warn(text)
    return max((fail(text, 1) for text in faults), default=0)


def _narrowed(suite: Suite, arguments: Arguments) -> Suite:
    if arguments.seed is not None and arguments.seeds is not None:
        raise InputError("give --seeds, a number of seeds, or --seed, one seed; not both")
    seeds = arguments.seeds if arguments.seed is None else [arguments.seed]
    return suite.with_seeds(seeds).with_options(arguments.option)


def _run(suite: Suite, arguments: Arguments, folder: Path, stale: type[InputError]) -> Findings | None:
    """In a folder that the user did not choose, runs that differ in a `stale` way are set aside."""
    # The address names a host, and a results folder should be fit to publish.
    scheduler = arguments.scheduler
    words = [word.replace(scheduler, "ADDRESS") if scheduler else word for word in arguments.words]
    execution = Execution(
        workers=arguments.workers,
        scheduler=scheduler,
        timeout=arguments.timeout,
        shard=arguments.shard,
        strict=arguments.strict,
        fresh=arguments.fresh,
        retry_failed=arguments.retry_failed,
        command=shlex.join(["biconpart", *words]),
        stale=() if arguments.output else (stale,),
    )
    try:
        return conduct(suite, execution, folder)
    except KeyboardInterrupt:
        note(f"interrupted: the finished runs are in {folder}, and the same command resumes")
        raise
