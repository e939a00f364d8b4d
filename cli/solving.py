"""`biconpart solve` and `reinforce`."""

import inspect
import logging
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from biconpart.cli.outputs import Outputs
from biconpart.cli.reading import described, inputs_of
from biconpart.cli.summary import summary
from biconpart.instances.equipment import TIE
from biconpart.instances.errors import InputError
from biconpart.instances.instance import Instance
from biconpart.instances.messages import note
from biconpart.instances.reading.plans import read_solution
from biconpart.instances.solution import Progress, Result, Solution
from biconpart.planning.explaining import explain
from biconpart.planning.reinforcement import reinforce
from biconpart.planning.repair import repair
from biconpart.planning.switching import actions_of_valid
from biconpart.solving.arguments import check_gap
from biconpart.solving.methods import find_method
from biconpart.solving.solve import solve
from biconpart.solving.user_methods import seed_generators
from biconpart.solving.watching import LOGGER

LINE = 60  # columns that the progress takes; old Windows consoles know no code to clear a line


def settings_of(
    method: str, time_limit: float | None, max_iterations: int | None, seed: int, threads: int | None
) -> dict[str, Any]:
    return {
        "method": method,
        "time_limit": time_limit,
        "max_iterations": max_iterations,
        "seed": seed,
        "threads": threads,
    }


def solve_file(
    file: Path,
    reading: dict[str, Any],
    settings: dict[str, Any],
    gap: float | None,
    options: dict[str, Any],
    initial: Path | None,
    outputs: Outputs,
    command: list[str],
) -> None:
    if reserved := options.keys() & inspect.signature(solve).parameters.keys():
        raise InputError(f"{reserved.pop()} is not a method's option; see --help for its flag")
    check_gap(gap)
    instance, start = _read(file, reading, initial, settings["method"], options, outputs)
    seed_generators(settings["seed"])  # as in a study, so that this repeats a run of one
    with _progress_line() as show:
        result = solve(instance, initial=start, callback=show, gap=gap, **settings, **options)
    _hand_over(instance, result, outputs, command)


def reinforce_file(
    file: Path,
    reading: dict[str, Any],
    budget: float,
    settings: dict[str, Any],
    initial: Path | None,
    outputs: Outputs,
) -> None:
    instance, start = _read(file, reading, initial, settings["method"], {}, outputs)
    with _progress_line() as show:
        offers = None if reading["reach"] is None else list(instance.new_links)  # which may be none
        result = reinforce(instance, budget, new_links=offers, initial=start, callback=show, **settings)
    _hand_over(instance, result, outputs)


def _read(
    file: Path,
    reading: dict[str, Any],
    initial: Path | None,
    name: str,
    options: dict[str, Any],
    outputs: Outputs,
) -> tuple[Instance, Solution | None]:
    outputs.require_writable([initial, *inputs_of(file, reading)])
    method = find_method(name)
    method.prepare(options)
    with described(file, reading) as (assembly, choices):
        instance = assembly.instance(**choices)
        method.require_fit(name, instance)
        outputs.require_fit(instance)
        return instance, repair(instance, read_solution(initial, instance)) if initial else None


def _hand_over(instance: Instance, result: Result, outputs: Outputs, command: Sequence[str] = ()) -> None:
    if result.interrupted:
        note("interrupted: this is the best solution so far")
    outputs.save_json(instance, result)
    reasons = explain(instance, result)
    has_ties = instance.equipment is not None and TIE in instance.equipment.state
    actions = actions_of_valid(instance, result) if outputs.actions or has_ties else None
    outputs.save_tables(instance, result, reasons, actions or [])
    try:
        print("\n".join(summary(instance, result, reasons, actions, command)))
    finally:  # a reader of stdout that has left must not cost the picture
        outputs.draw(instance, result, reasons)


@contextmanager
def log_to_stderr(is_wanted: bool) -> Iterator[None]:
    handler, level = logging.StreamHandler(), LOGGER.level
    if is_wanted:
        LOGGER.addHandler(handler)
        LOGGER.setLevel(logging.INFO)
    try:
        yield
    finally:
        LOGGER.removeHandler(handler)
        LOGGER.setLevel(level)


@contextmanager
def _progress_line() -> Iterator[Callable[[Progress], None]]:
    """One line that a terminal overwrites; a log gets a new line every few seconds."""
    terminal = sys.stderr.isatty()
    due = 0.2 if terminal else 1.0

    def show(progress: Progress) -> None:
        nonlocal due
        if progress.seconds >= due and not LOGGER.isEnabledFor(logging.INFO):
            due = 0 if terminal else progress.seconds * 1.5 + 1
            line = f"best {progress.objective}, bound {progress.upper_bound}, {progress.seconds:.1f} s"
            print(f"\r{line:{LINE}}" if terminal else f"{line}\n", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if terminal:
            print(f"\r{'':{LINE}}\r", end="", file=sys.stderr, flush=True)
