"""`plot`: a plan as a picture or as a page."""

from collections.abc import Mapping

from biconpart.instances.checker import check
from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import PathLike, require_writable, suffix, write_file
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import SolutionLike, as_solution
from biconpart.reports.pictures.drawing import draw, render
from biconpart.reports.pictures.faults import draw_answers
from biconpart.reports.pictures.plan_page import plan_page

SUFFIXES = (".png", ".svg", ".pdf", ".html")


def plot(
    instance: Instance,
    solution: SolutionLike,
    path: PathLike,
    reasons: Mapping[Label, str] | None = None,
    *,
    invalid: bool = False,
) -> None:
    """Draw a solution as .png, .svg, .pdf or .html, on the instance's positions or a computed layout.

    The page shows the `reasons` that `explain` gives, if it gets them. With `invalid`, a solution that breaks
    a rule is not refused, but drawn with its faults marked.
    """
    require_writable(path, SUFFIXES)
    solution = as_solution(solution)
    if violations := check(instance, solution):
        if not invalid or suffix(path) == ".html":
            way = "with invalid=True, a .png, .svg or .pdf shows its faults"
            raise InputError(f"the solution is not valid: {violations[0]}; {way}")
        write_file(path, render(draw_answers(instance, {"Not valid:": solution}), suffix(path)[1:]))
    elif suffix(path) == ".html":
        write_file(path, plan_page(instance, solution, reasons or {}))
    else:
        write_file(path, render(draw(instance, solution), suffix(path)[1:]))
