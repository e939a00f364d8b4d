"""`biconpart export`."""

from pathlib import Path
from typing import Any

from biconpart.cli.outputs import require_free, require_outputs
from biconpart.cli.reading import described, inputs_of
from biconpart.instances.formats.text.cells import printable
from biconpart.instances.formats.text.files import suffix
from biconpart.solving.exporting import NAME_COLUMNS, SUFFIXES, export, names_path


def export_file(file: Path, reading: dict[str, Any], model: str, output: Path) -> None:
    require_outputs([(output, SUFFIXES)], inputs_of(file, reading))
    require_outputs([(names_path(output), (".csv",))], inputs_of(file, reading))
    require_free(names_path(output), ",".join(NAME_COLUMNS).encode(), "choose another --output")
    with described(file, reading) as (assembly, choices):
        instance = assembly.instance(**choices)
    program = export(instance, model, output)
    sizes = f"{len(program.names):,} variables and {len(program.rows):,} rows"
    print(printable(f"{output} has {sizes}, and {names_path(output)} says what they stand for"))
    if suffix(output) == ".mps":
        print("It minimises the negative of the objective, since not every solver reads a sense from MPS.")
