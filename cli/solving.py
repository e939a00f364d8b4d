"""`biconpart solve`."""

import inspect
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from biconpart.cli.messages import note, printable
from biconpart.cli.outputs import require_outputs
from biconpart.exact.preprocessing.reasons import NO_CYCLE
from biconpart.explaining import explain, is_radial
from biconpart.instances.errors import InputError
from biconpart.instances.formats.networks.assembly import read_instance
from biconpart.instances.formats.stored import solutions
from biconpart.instances.formats.text.files import suffix
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Progress, Result
from biconpart.solving import solve

PARTS_LISTED = 25
NODES_LISTED = 6


def solve_file(
    file: Path,
    reading: dict[str, Any],
    settings: dict[str, Any],
    options: dict[str, Any],
    initial: Path | None,
    outputs: list[Path],
    picture: Path | None,
) -> None:
    targets: list[tuple[Path | None, tuple[str, ...]]] = [(path, solutions.SUFFIXES) for path in outputs]
    if picture:
        from biconpart.reports.pictures import drawing

        targets.append((picture, drawing.SUFFIXES))
    require_outputs(targets, [file, reading["nodes"]])
    if reserved := options.keys() & inspect.signature(solve).parameters:
        raise InputError(f"{reserved.pop()} is not a method's option; see --help for its flag")
    instance = read_instance(file, **reading)
    start = solutions.read_solution(initial, instance) if initial else None
    with _progress_line() as show:
        result = solve(instance, initial=start, callback=show, **settings, **options)
    if result.interrupted:
        note("interrupted: this is the best solution so far")
    # JSON is saved first, as it need not wait for the reasons.
    for path in [path for path in outputs if suffix(path) == ".json"]:
        solutions.write_solution_file(instance, result, path, {})
    reasons = explain(instance, result)
    for path in [path for path in outputs if suffix(path) != ".json"]:
        solutions.write_solution_file(instance, result, path, reasons)
    print("\n".join(summary(instance, result, reasons)))
    if picture:
        drawing.plot(instance, result, picture)


@contextmanager
def _progress_line() -> Iterator[Callable[[Progress], None]]:
    """One line that a terminal overwrites; a log gets a new line every few seconds."""
    terminal = sys.stderr.isatty()
    due = 0.2 if terminal else 1.0

    def show(progress: Progress) -> None:
        nonlocal due
        if progress.seconds >= due:
            due = 0 if terminal else progress.seconds * 1.5 + 1
            line = f"best {progress.objective}, bound {progress.upper_bound}, {progress.seconds:.1f} s"
            print(f"\r{line}\x1b[K" if terminal else f"{line}\n", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if terminal:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def summary(instance: Instance, result: Result, reasons: Mapping[Label, str]) -> Iterator[str]:
    nodes = f"{len(result.covered)} of {len(instance.nodes)} nodes"
    weight = f"weight {result.objective} of {instance.total_weight(instance.nodes)}, in "
    yield f"Covered  {nodes if instance.weights is None else weight + nodes}"
    yield f"Bound    {result.upper_bound} (gap {result.gap:.2%})"
    yield f"Status   {result.status} ({printable(result.method)}, {result.seconds:.2f} s)"
    sizes = [
        (printable(root), instance.total_weight(result.parts[root]), limit)
        for root, limit in zip(instance.roots, instance.limits, strict=True)
    ]
    yield "Parts"
    width = max(len(root) for root, _, _ in sizes)
    if len(sizes) <= PARTS_LISTED:
        yield from (f"  {root:{width}}  {size} of {limit}" for root, size, limit in sizes)
    else:
        alike: dict[str, list[str]] = {}
        for root, size, limit in sorted(sizes, key=lambda part: part[1] - part[2]):
            alike.setdefault(f"{size} of {limit}", []).append(root)
        yield from (f"  {size}: {_some(roots)}" for size, roots in list(alike.items())[:PARTS_LISTED])
        if len(alike) > PARTS_LISTED:
            yield f"  and {len(alike) - PARTS_LISTED} fuller sizes; --output lists every part"
    if reasons:
        yield "Uncovered"
    for reason, count in Counter(reasons.values()).most_common():
        yield f"  {count} {reason}: {_some([printable(node) for node in reasons if reasons[node] == reason])}"
    if len(result.covered) == len(instance.roots) and set(reasons.values()) == {NO_CYCLE}:
        cause = (
            "The network is radial: it has no cycles at all"
            if is_radial(instance)
            else "No root is on a cycle of its own"
        )
        yield f"{cause}, so no node has a second path to a root. Only new links can change that."


def _some(names: list[str]) -> str:
    more = f" and {len(names) - NODES_LISTED} more" if len(names) > NODES_LISTED else ""
    return ", ".join(names[:NODES_LISTED]) + more
