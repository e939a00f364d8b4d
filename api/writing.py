"""`write_solution`: a checked plan, with the reason for each node that it leaves out."""

from biconpart.instances.checker import require_valid
from biconpart.instances.formats.text.files import PathLike, require_writable, suffix
from biconpart.instances.instance import Instance
from biconpart.instances.solution import SolutionLike, as_solution
from biconpart.planning.explaining import explain
from biconpart.planning.writing import SUFFIXES, write_plan


def write_solution(instance: Instance, solution: SolutionLike, path: PathLike) -> None:
    """Write a valid solution as .json, .csv, .graphml or .geojson, gzipped if the name ends in .gz."""
    require_writable(path, SUFFIXES)
    solution = as_solution(solution)
    require_valid(instance, solution, "the solution")
    write_plan(instance, solution, path, {} if suffix(path) == ".json" else explain(instance, solution))
