"""Split a network into disjoint biconnected parts, one for each root, that cover as much as possible.

The names in `__all__` and `biconpart.reports.plot` are the public API; docs/api.md describes them.
They load on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from biconpart.explaining import explain, write_solution
    from biconpart.instances.checker import Violation, check
    from biconpart.instances.errors import InputError, InputWarning, InvalidSolutionError
    from biconpart.instances.formats.networks.assembly import read_instance
    from biconpart.instances.formats.stored.instances import write_instance
    from biconpart.instances.formats.stored.solutions import read_solution
    from biconpart.instances.generators import (
        moved_roots,
        planted_discs,
        subset_sum,
        uniform_discs,
        weighted_discs,
    )
    from biconpart.instances.instance import Instance
    from biconpart.instances.solution import Progress, Result, Solution
    from biconpart.solving import solve

__version__ = "0.1.0"

_HOMES = {
    "explaining": "explain write_solution",
    "instances.checker": "Violation check",
    "instances.errors": "InputError InputWarning InvalidSolutionError",
    "instances.formats.networks.assembly": "read_instance",
    "instances.formats.stored.instances": "write_instance",
    "instances.formats.stored.solutions": "read_solution",
    "instances.generators": "moved_roots planted_discs subset_sum uniform_discs weighted_discs",
    "instances.instance": "Instance",
    "instances.solution": "Progress Result Solution",
    "solving": "solve",
}

__all__ = [
    "InputError",
    "InputWarning",
    "Instance",
    "InvalidSolutionError",
    "Progress",
    "Result",
    "Solution",
    "Violation",
    "check",
    "explain",
    "moved_roots",
    "planted_discs",
    "read_instance",
    "read_solution",
    "solve",
    "subset_sum",
    "uniform_discs",
    "weighted_discs",
    "write_instance",
    "write_solution",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
