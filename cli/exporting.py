"""`biconpart export`."""

from pathlib import Path
from typing import Any

from biconpart.cli.outputs import require_outputs
from biconpart.cli.reading import described, inputs_of
from biconpart.exporting import SUFFIXES, export, names_path
from biconpart.instances.formats.text.cells import printable


def export_file(file: Path, reading: dict[str, Any], model: str, output: Path) -> None:
    require_outputs([(output, SUFFIXES)], inputs_of(file, reading))
    require_outputs([(names_path(output), (".csv",))], inputs_of(file, reading))
    with described(file, reading) as (assembly, choices):
        instance = assembly.instance(**choices)
    program = export(instance, model, output)
    sizes = f"{len(program.names):,} variables and {len(program.rows):,} rows"
    print(printable(f"{output} has {sizes}, and {names_path(output)} says what they stand for"))
