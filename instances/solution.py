"""A solution, and a result: a solution with what its run proved and cost."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.amounts import Number, plain
from biconpart.instances.instance import Instance, Label

Status = Literal["optimal", "feasible"]


@dataclass(frozen=True)
class Solution:
    """The nodes of each root's part, the root among them. Only `check` says whether it is valid."""

    parts: Mapping[Label, tuple[Label, ...]]
    built: list[tuple[Label, Label]] = field(default_factory=list, kw_only=True)  # of the new links

    @property
    def covered(self) -> list[Label]:
        """Every node that is in a part."""
        return [node for nodes in self.parts.values() for node in nodes]


@dataclass(frozen=True)
class Progress:
    """A moment of a run. A built-in method's solution is not checked until the end."""

    objective: Number
    upper_bound: Number
    seconds: float


@dataclass(frozen=True, repr=False)
class Result(Solution):
    """A checked solution. `status` is "optimal" only if `objective` meets a bound that the run proved."""

    objective: Number
    upper_bound: Number
    status: Status
    method: str
    seed: int
    seconds: float
    iterations: int = 0
    iterations_to_best: int = 0
    seconds_to_best: float = 0.0
    interrupted: bool = False
    trace: tuple[Progress, ...] = ()  # when the objective or the bound improved
    statistics: Mapping[str, Number] = field(default_factory=dict, kw_only=True)  # what the method counted
    claimed_bound: Number | None = field(default=None, kw_only=True)  # by a user's exact method; not proved
    rejected: int = field(default=0, kw_only=True)  # reports that the checker turned down
    rejection: str | None = field(default=None, kw_only=True)  # why the first was

    @property
    def gap(self) -> float:
        """The share of the bound that is not covered, from 0 to 1."""
        return (self.upper_bound - self.objective) / self.upper_bound if self.upper_bound else 0.0

    def __repr__(self) -> str:
        return (
            f"<Result {self.status}: covered {self.objective}, bound {self.upper_bound}, "
            f"gap {self.gap:.2%}, {self.method} in {self.seconds:.2f} s>"
        )


@dataclass(frozen=True, repr=False)
class Reinforcement(Result):
    """A result whose new links `cost` at most a `budget`. Its objective is the value covered.

    `curve` has the cost and the value of the best plans found, by rising cost. Some may be over the budget.
    """

    budget: Number = 0
    cost: Number = 0
    curve: tuple[tuple[Number, Number], ...] = ()


SolutionLike = Solution | Mapping[Label, Iterable[Label]]


def as_solution(solution: SolutionLike) -> Solution:
    if isinstance(solution, Solution):
        return solution
    return Solution({root: tuple(nodes) for root, nodes in solution.items()})


def in_order_of_roots(instance: Instance, solution: Solution) -> Solution:
    """A valid solution, with tuples for parts. Roots that the solver chose keep their order."""
    roots = (root for root in instance.roots or solution.parts if root in solution.parts)
    return Solution({root: tuple(solution.parts[root]) for root in roots}, built=solution.built)


def load_in_words(instance: Instance, part: tuple[Label, ...], form: str = "") -> str:
    """Its weight and its limit, in a format such as ","."""
    weight = format(instance.total_weight(part), form)
    if instance.is_unlimited(part):
        return f"{weight}, with no limit"
    return f"{weight} of {format(plain(instance.limit_of(part)), form)}"


def owners(instance: Instance, solution: Solution) -> NDArray[np.int32]:
    """The number of each node's part, or -1."""
    owner = np.full(len(instance.nodes), -1, np.int32)
    for part, nodes in enumerate(solution.parts.values()):
        owner[[instance.index[node] for node in nodes]] = part
    return owner
