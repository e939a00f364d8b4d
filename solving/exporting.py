"""`export`: a whole model for any MIP solver, so that others can repeat a proof."""

import contextlib
import math
import threading
from collections.abc import Iterator
from pathlib import Path

from biconpart.core.errors import TooLargeError
from biconpart.core.problem import grouped
from biconpart.core.worker import Worker, WorkerError
from biconpart.exact.whole.compact import compact_model
from biconpart.exact.whole.packing import packing_model
from biconpart.exact.whole.program import Program
from biconpart.exact.whole.writing import model_text
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.text.cells import write_csv
from biconpart.instances.formats.text.files import stem, suffix, write_file
from biconpart.instances.instance import Instance
from biconpart.instances.units import Units
from biconpart.instances.variants import conditions_in

MODELS = {"compact": compact_model, "packing": packing_model}
SUFFIXES = (".lp", ".mps")
NAME_COLUMNS = ("variable", "part", "node", "built_to")
WRITTEN, TRUSTED = 10**12, 10**6  # the numbers that PuLP writes in full, and that we have tested solvers on


def names_path(path: Path) -> Path:
    return path.with_name(f"{stem(path)}.names.csv")


def export(instance: Instance, model: str, path: Path) -> Program:
    """Also writes the table of names beside it."""
    if model not in MODELS:
        raise InputError(f"there is no model {model!r}; choose from {', '.join(MODELS)}")
    for condition in conditions_in(instance):
        raise InputError(
            f"export does not take {condition.flag}; solve it with --method exact{condition.way_round}"
        )
    units = Units(instance)
    try:
        program = MODELS[model](units.problem())
    except TooLargeError as error:
        raise InputError(f"{error}{'; try --model compact' if model == 'packing' else ''}") from None
    if units.rounded or program.largest >= WRITTEN:
        raise InputError("the weights or values have more digits than a model file keeps; round them")
    if program.largest > TRUSTED:
        warn("the weights or values have many digits, and a solver's tolerances may blur them")
    gains = [float(units.amount(gain)) for gain in program.gains]
    with contextlib.closing(Worker(quiet=True)) as worker:
        try:
            text = worker.call(
                model_text, program, gains, suffix(path), seconds=math.inf, stop=threading.Event()
            )
        except WorkerError as error:  # PuLP writes to the temporary folder first, which may be full
            raise InputError(f"{path}: cannot be written: {error}") from None
    write_csv(names_path(path), _names(instance, units, program))
    write_file(path, text)
    return program


def _names(instance: Instance, units: Units, program: Program) -> Iterator[tuple[object, ...]]:
    """A row for each node that a variable puts in a part, and for each new link that it builds there."""
    yield NAME_COLUMNS
    members, offers, heads = (
        grouped(units.folding.image, units.folding.size),
        units.offers,
        units.folding.heads,
    )
    for variable, (part, nodes) in program.holds.items():
        name = program.names[variable], heads[part] if heads else part
        for node in nodes:
            if node in offers:
                yield *name, *offers[node][:2]
            for member in members[node].tolist() if node < len(members) else ():
                yield *name, instance.nodes[member], ""
