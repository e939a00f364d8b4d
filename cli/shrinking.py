"""`biconpart shrink`."""

import contextlib
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.progress import LOG_SECONDS, TERMINAL_SECONDS
from biconpart.benchmark.shrinking import Counterexample, OutOfTimeError, Shrinker
from biconpart.benchmark.suites import load_suite
from biconpart.cli.outputs import IMAGES, require_free, require_outputs
from biconpart.cli.reading import described, inputs_of
from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.instances import instance_json
from biconpart.instances.formats.text.cells import printable
from biconpart.instances.formats.text.files import stem, suffix, write_file
from biconpart.instances.instance import Instance
from biconpart.instances.messages import fail, note
from biconpart.instances.solution import Solution
from biconpart.solving.arguments import check_settings

MOST_LISTED = 40  # nodes of an instance that is printed in full
PICTURE_TITLE = "A counterexample by biconpart shrink"  # by which we know a picture that may be replaced
LINE = 70  # columns that the progress takes


def entrant_of(
    method: str, suite: Path | None, options: dict[str, Any], seconds: float | None, iterations: int | None
) -> Entrant:
    if suite is None:
        return Entrant(method, method, options, seconds, iterations)
    chosen = load_suite([suite], ()).with_methods([method]).with_options(options)
    entrants = chosen.with_limits(time_limit=seconds, max_iterations=iterations).entrants
    if len(entrants) > 1:
        raise InputError(f"{method} is a grid; name one of its methods, such as {entrants[0].label!r}")
    return entrants[0]


def shrink_file(
    file: Path,
    reading: dict[str, Any],
    entrant: Entrant,
    seed: int,
    seconds: float,
    output: Path,
    picture: Path | None,
) -> int:
    check_settings(seconds, None, seed, None)
    if picture is None:
        picture = output.parent / f"{stem(output)}.png"
        require_free(picture, PICTURE_TITLE.encode(), "name the picture with --plot")
    require_outputs([(output, (".json",)), (picture, IMAGES)], inputs_of(file, reading))
    with described(file, reading) as (assembly, choices):
        instance = assembly.instance(**choices)
        entrant.method().require_fit(entrant.label, instance)
        instance_json(instance)  # labels that no file can hold are refused now
    progress = _Progress()
    shrinker = Shrinker(entrant, seed, seconds, lambda: progress.show(shrinker))
    try:
        with contextlib.closing(progress):
            shrinker.shrink(instance)
    except OutOfTimeError:
        if shrinker.smallest is None:
            return fail(f"the time ended before {entrant.label} was seen to go wrong; raise --time-limit", 1)
        note("the time is up: this is the smallest so far")
    except KeyboardInterrupt:
        if shrinker.smallest is None:
            raise
        note("interrupted: this is the smallest so far")
        return _hand_over(instance, shrinker.smallest, entrant.label, output, picture)
    if shrinker.smallest is None:
        return fail(
            f"{entrant.label} finds the optimum here with seed {seed}, so there is nothing to shrink", 1
        )
    with contextlib.suppress(KeyboardInterrupt):
        shrinker.prove()
    return _hand_over(instance, shrinker.smallest, entrant.label, output, picture)


def _hand_over(given: Instance, found: Counterexample, label: str, output: Path, picture: Path) -> int:
    optimum = found.best.objective if found.best and found.best.status == "optimal" else None
    small = found.instance.replace(name=stem(output), optimum=optimum)
    if len(small.nodes) <= MOST_LISTED:  # what is left of the positions is seldom a clear picture
        small = small.replace(positions=None, optimum=optimum)
    write_file(output, instance_json(small))
    print("\n".join(map(printable, _summary(given, found, label))))
    if found.traceback:
        print(found.traceback, end="", file=sys.stderr)
    from biconpart.reports.pictures.drawing import render
    from biconpart.reports.pictures.faults import draw_answers

    answers = {f"{label} {found.fault}": found.answer or Solution({root: (root,) for root in small.roots})}
    if found.best:
        answers["The optimum" if optimum is not None else "The best that was found"] = found.best
    write_file(picture, render(draw_answers(small, answers), suffix(picture)[1:], title=PICTURE_TITLE))
    print(f"Saved    {printable(output)} and {printable(picture)}")
    return 0


def _summary(given: Instance, found: Counterexample, label: str) -> Iterator[str]:
    small, best = found.instance, found.best
    yield f"Shrunk   from {_size(given)} to {_size(small)}"
    yield f"Fault    {label} {found.fault}: {found.cause}"
    if best:
        proof = "proved" if best.status == "optimal" else f"or more, up to {best.upper_bound}"
        yield f"Optimum  {best.objective}, {proof}"
    if len(small.nodes) <= MOST_LISTED:
        yield f"Links    {' '.join(f'{one}-{other}' for one, other in small.edges) or 'none'}"
        yield f"Limits   {small.max_size if small.capacities is None else _listed(small.capacities)}"
        for title, solution in (("Answer", found.answer), ("Best", best)):
            if solution:
                parts = (f"{root}: {_listed(nodes)}" for root, nodes in solution.parts.items())
                yield f"{title:9}{'; '.join(parts)}"


def _listed(items: tuple[object, ...]) -> str:
    return " ".join(map(str, items))


def _size(instance: Instance) -> str:
    roots = instance.parts or len(instance.roots)
    return f"{len(instance.nodes)} nodes, {len(instance.circuits)} links and {roots} root(s)"


class _Progress:
    """One line that a terminal overwrites; a log gets a new line now and then."""

    def __init__(self) -> None:
        self._is_live = sys.stderr.isatty()
        self._due = 0.0

    def show(self, shrinker: Shrinker) -> None:
        if shrinker.smallest and time.perf_counter() >= self._due:
            self._due = time.perf_counter() + (TERMINAL_SECONDS if self._is_live else LOG_SECONDS / 5)
            line = f"{_size(shrinker.smallest.instance)} after {shrinker.trials} trial(s)"
            print(f"\r{line:{LINE}}" if self._is_live else f"{line}\n", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._is_live:
            print(f"\r{'':{LINE}}\r", end="", file=sys.stderr, flush=True)
