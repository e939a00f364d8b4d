"""Writes a plan in the format that the file's name asks for."""

from collections.abc import Mapping

from biconpart.instances.formats.stored.solutions import require_distinct_texts, write_solution_file
from biconpart.instances.formats.text.files import PathLike, suffix, write_file
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution
from biconpart.planning.geojson import geojson_text

SUFFIXES = (".json", ".csv", ".graphml", ".geojson")


def write_plan(instance: Instance, solution: Solution, path: PathLike, reasons: Mapping[Label, str]) -> None:
    if suffix(path) == ".geojson":
        require_distinct_texts(instance, path)
        write_file(path, geojson_text(instance, solution, reasons))
    else:
        write_solution_file(instance, solution, path, reasons)
