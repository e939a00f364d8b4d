"""A method with its options, ready to run, whether it is built in or a user's function."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution
from biconpart.methods import METHODS, Search
from biconpart.plugins import call_plugin, load_plugin

Report = Callable[[Solution], None]


@dataclass(frozen=True)
class Request:
    """What the caller asked of one solve, and when."""

    began: float
    time_limit: float | None
    max_iterations: int | None
    seed: int
    threads: int


@dataclass(frozen=True)
class Solver:
    """`search` works on arrays. A user's method has an `answer` in labels, given the seconds left."""

    name: str
    search: Search
    default_seconds: float | None = None
    takes_reduced: bool = False
    takes_weights: bool = True
    answer: Callable[[Instance, Request, float, Report], Solution | None] | None = None

    def require_fit(self, instance: Instance) -> None:
        if not self.takes_weights and set(instance.weights or ()) - {1}:
            raise InputError(
                f"{self.name} is the paper's method and takes no weights; use auto, or count nodes"
            )


def find_solver(name: str, options: Mapping[str, Any]) -> Solver:
    """Raises if there is no such method, or it does not take the options."""
    if method := METHODS.get(name):
        ours = not method.from_paper
        return Solver(name, method.search(name, options), method.default_seconds, ours, ours)
    function = load_plugin(name, options)

    def answer(instance: Instance, request: Request, seconds: float, report: Report) -> Solution | None:
        left = None if math.isinf(seconds) else seconds
        settings = {"seed": request.seed, "time_limit": left, "max_iterations": request.max_iterations}
        return call_plugin(function, instance, settings, options, report)

    # Preprocessing gives a user's method its bound, and nothing is left to search.
    return Solver(name, lambda run: None, answer=answer)
