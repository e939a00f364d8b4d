"""What a command writes. Paths are checked before any work is done."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import require_writable, suffix
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Reinforcement, Solution
from biconpart.planning.geojson import require_positions
from biconpart.planning.switching import Action, write_actions
from biconpart.planning.writing import SUFFIXES, write_plan

IMAGES = (".png", ".svg", ".pdf")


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
    taken = {os.path.realpath(path) for path in inputs if path}
    for path, suffixes in outputs:
        if path:
            if os.path.realpath(path) in taken:
                raise InputError(f"{path} would be overwritten; choose another name for the output")
            taken.add(os.path.realpath(path))
            require_writable(path, suffixes)
