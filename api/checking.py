"""`check`: the checker, for a solution that may come from a file."""

from biconpart.instances import checker
from biconpart.instances.formats.stored.solutions import require_its_conditions
from biconpart.instances.instance import Instance
from biconpart.instances.solution import SolutionLike
from biconpart.instances.violation import Violation


def check(instance: Instance, solution: SolutionLike) -> list[Violation]:
    """Every rule that `solution` breaks. An empty list means that it is valid.

    A stored solution that names a condition of your own is refused unless the instance has that too.

    >>> bowtie = Instance("rabcd", ["ra", "ab", "br", "rc", "cd", "dr"], roots=["r"], max_size=5)
    >>> check(bowtie, {"r": "rab"})
    []
    >>> print(*check(bowtie, {"r": "rabcd"}))
    the part of root 'r' falls apart without the cut vertex 'r'
    """
    require_its_conditions(instance, solution)
    return checker.check(instance, solution)
