"""`biconpart generate` and `carve`."""

import inspect
from pathlib import Path
from typing import Any

from biconpart.cli.checking import read_with_solution
from biconpart.cli.outputs import require_outputs
from biconpart.cli.reading import inputs_of
from biconpart.instances.checker import require_valid
from biconpart.instances.errors import InputError, InvalidSolutionError
from biconpart.instances.formats.stored.instances import write_instance
from biconpart.instances.formats.text.cells import printable
from biconpart.instances.generators import FAMILIES
from biconpart.instances.generators.carving import carve
from biconpart.instances.instance import Instance
from biconpart.planning.writing import SUFFIXES, write_plan


def generate_file(family: str, recipe: dict[str, Any], output: Path, solution: Path | None) -> None:
    require_outputs([(output, (".json",)), (solution, SUFFIXES)])
    if family not in FAMILIES:
        raise InputError(f"there is no family {family!r}; choose from {', '.join(FAMILIES)}")
    parameters = inspect.signature(FAMILIES[family]).parameters
    needed = [name for name, parameter in parameters.items() if parameter.default is parameter.empty]
    for verb, names in (
        ("needs", [n for n in needed if n not in recipe]),
        ("takes no", [n for n in recipe if n not in parameters]),
    ):
        if names:
            raise InputError(f"the family {family} {verb} --{names[0].replace('_', '-')}")
    made = FAMILIES[family](**recipe)
    instance, planted = made if isinstance(made, tuple) else (made, None)
    if solution:
        if planted is None:
            raise InputError(f"the family {family} has no planted solution")
        require_valid(instance, planted, "the planted solution", InvalidSolutionError)
        write_plan(instance, planted, solution, {})
    _save(instance, output)


def carve_file(file: Path, reading: dict[str, Any], solution: Path, output: Path) -> None:
    require_outputs([(output, (".json",))], [solution, *inputs_of(file, reading)])
    _save(carve(*read_with_solution(file, reading, solution)), output)


def _save(instance: Instance, output: Path) -> None:
    write_instance(instance, output)
    optimum = "unknown" if instance.optimum is None else instance.optimum
    print(f"{printable(output)}: {len(instance.nodes)} nodes, {len(instance.links)} edges, optimum {optimum}")
