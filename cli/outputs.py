"""What a command writes. Paths are checked before any work is done."""

import contextlib
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import blaming, read_bytes, require_writable, suffix
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Reinforcement, Solution
from biconpart.planning.geojson import require_positions
from biconpart.planning.switching import Action, write_actions
from biconpart.planning.writing import SUFFIXES, write_plan

IMAGES = (".png", ".svg", ".pdf")
SIGN_WITHIN = 500  # bytes


@dataclass(frozen=True)
class Outputs:
    """The files of one plan."""

    solutions: list[Path]
    picture: Path | None
    actions: Path | None
    curve: Path | None = None

    def require_writable(self, inputs: Iterable[Path | None]) -> None:
        targets = [(self.picture, (*IMAGES, ".html")), (self.actions, (".csv",)), (self.curve, IMAGES)]
        require_outputs([*((path, SUFFIXES) for path in self.solutions), *targets], inputs)

    def require_fit(self, instance: Instance) -> None:
        if ".geojson" in map(suffix, self.solutions):
            require_positions(instance)

    def save_json(self, instance: Instance, result: Solution) -> None:
        """It comes first, as it need not wait for the reasons."""
        for path in self.solutions:
            if suffix(path) == ".json":
                write_plan(instance, result, path, {})

    def save_tables(
        self, instance: Instance, result: Solution, reasons: Mapping[Label, str], actions: list[Action]
    ) -> None:
        for path in self.solutions:
            if suffix(path) != ".json":
                write_plan(instance, result, path, reasons)
        if self.actions:
            write_actions(actions, self.actions)

    def draw(self, instance: Instance, result: Solution, reasons: Mapping[Label, str]) -> None:
        if self.picture:
            from biconpart.reports.pictures.plotting import plot

            plot(instance, result, self.picture, reasons)
        if self.curve and isinstance(result, Reinforcement):
            from biconpart.reports.pictures.curve import plot_curve

            plot_curve(instance, result, self.curve)


def require_outputs(
    outputs: Iterable[tuple[Path | None, tuple[str, ...]]], inputs: Iterable[Path | None] = ()
) -> None:
    """Each output has one of its endings, can be written, and replaces no input and no other output."""
    taken = {_identity(path) for path in inputs if path}
    for path, suffixes in outputs:
        if path:
            if _identity(path) in taken:
                raise InputError(f"{path} would be overwritten; choose another name for the output")
            taken.add(_identity(path))
            require_writable(path, suffixes)


def require_free(path: Path, sign: bytes, way_out: str) -> None:
    """For a file that the user did not name. An earlier one of ours has the `sign` near its start."""
    with blaming(path):
        is_in_the_way = path.exists() and sign not in read_bytes(path)[:SIGN_WITHIN]
    if is_in_the_way:
        raise InputError(f"{path} would be overwritten, and this command did not make it; {way_out}")


def _identity(path: Path) -> object:
    """One file can have two names, such as Plan.csv and plan.csv on macOS."""
    with contextlib.suppress(OSError):
        facts = path.stat()
        if facts.st_ino:
            return facts.st_dev, facts.st_ino
    return os.path.normcase(os.path.realpath(path))
