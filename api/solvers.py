"""A method with its options, ready to run, whether it is built in or a user's function."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.folding import Folding
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution
from biconpart.methods import ALL_RULES, METHODS, Search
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
    rules: tuple[str, ...] = ALL_RULES
    answer: Callable[[Instance, Request, float, Report], Solution | None] | None = None

    def require_fit(self, instance: Instance) -> None:
        if foreign := [rule for rule in instance.rules if rule not in self.rules]:
            able = ", ".join(
                name for name, method in METHODS.items() if set(instance.rules) <= set(method.rules)
            )
            flag = "survive link" if foreign[0] == "survive" else foreign[0]
            raise InputError(f"{self.name} does not take --{flag}; choose from {able}")
        if not self.takes_weights and set(instance.weights or ()) - {1}:
            raise InputError(
                f"{self.name} is the paper's method and takes no weights; use auto, or count nodes"
            )


def find_solver(name: str, options: Mapping[str, Any]) -> Solver:
    """Raises if there is no such method, or it does not take the options."""
    if method := METHODS.get(name):
        ours = not method.from_paper
        return Solver(name, method.search(name, options), method.default_seconds, ours, ours, method.rules)
    function = load_plugin(name, options)

    def answer(instance: Instance, request: Request, seconds: float, report: Report) -> Solution | None:
        left = None if math.isinf(seconds) else seconds
        settings = {"seed": request.seed, "time_limit": left, "max_iterations": request.max_iterations}
        if not instance.spurs:
            return call_plugin(function, instance, settings, options, report)
        folding = Folding(instance)
        found = call_plugin(
            function, folding.instance(), settings, options, lambda parts: report(folding.unfold(parts))
        )
        return found and folding.unfold(found)

    # Preprocessing gives a user's method its bound, and nothing is left to search.
    return Solver(name, lambda run: None, answer=answer)
