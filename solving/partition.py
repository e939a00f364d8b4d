"""`Partition`: the moves of our search, for a heuristic of your own."""

import copy
from collections.abc import Callable, Iterable, Mapping
from decimal import localcontext
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from biconpart.core.problem import Ints, Problem, grouped
from biconpart.heuristics.editing.editor import Editor
from biconpart.instances.amounts import Number, as_written, plain
from biconpart.instances.checker import require_valid
from biconpart.instances.errors import InputError, require_whole
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution, SolutionLike, as_solution
from biconpart.instances.units import Units
from biconpart.instances.variants import not_taken
from biconpart.solving.rounding import parts_that_fit

AMOUNTS_KEPT = 4096
TAKES = ("weights", "survive", "values")


class Partition:
    """A solution that can be changed, and is valid after every call.

    It starts as bare roots, or as `start`: a solution, or an array like `owner`.
    Nodes and parts are numbers: their places in `instance.nodes` and `instance.roots`. A call that would
    break a rule raises ValueError and changes nothing. The same seed and calls give the same results.

    >>> partition = Partition(Instance("rabc", ["ra", "ab", "br", "bc", "cr"], roots=["r"], max_size=4))
    >>> partition.add(0, (1, 2))
    []
    >>> partition.commit()
    >>> partition.ears(0, 5), partition.room(0)
    ([(3,)], 1)
    >>> partition.drop(2)
    [1, 2]
    >>> partition.value
    1
    >>> partition.undo()
    >>> partition.solution().parts
    {'r': ('r', 'a', 'b')}
    """

    def __init__(
        self, instance: Instance, seed: int = 0, start: SolutionLike | ArrayLike | None = None
    ) -> None:
        if not isinstance(instance, Instance):
            raise InputError(f"a Partition is made from an Instance, not from a {type(instance).__name__}")
        for variant in not_taken(instance.departures, TAKES):
            raise InputError(f"a Partition does not take {variant.noun}")
        require_whole("the seed", seed, 0)
        units = Units(instance)
        problem = units.problem()
        owner = problem.roots_alone()
        if start is not None:
            start = as_solution(start) if isinstance(start, Solution | Mapping) else _owned(instance, start)
            require_valid(instance, start, "the start")
            owner = parts_that_fit(problem, units.owner(start))
        self._set_up(instance, units, problem, owner, int(seed))

    def _set_up(self, instance: Instance, units: Units, problem: Problem, owner: Ints, seed: int) -> None:
        self._instance, self._units, self._problem = instance, units, problem
        self._nodes, self._parts = len(instance.nodes), len(instance.roots)
        # Exact decimals are slow, and a search meets the same few amounts again and again.
        self._amount = lru_cache(AMOUNTS_KEPT)(partial(_amount, self._units))
        self._room = lru_cache(AMOUNTS_KEPT)(partial(_room, self._units, instance.limits))
        self._editor = Editor(problem, owner, self._nodes, seed)
        # Through a read-only buffer, so that no flag can make it writable again.
        self._owner = np.frombuffer(np.asarray(self._editor.state.owner).data.toreadonly(), np.int32)

    @property
    def value(self) -> Number:
        """The objective: the weight, or the value, that is covered."""
        return self._amount(self._editor.state.covered)

    @property
    def owner(self) -> NDArray[np.int32]:
        """Each node's part, or -1. The array is read-only and follows later changes; copy it to keep it."""
        return self._owner[: self._nodes]

    def room(self, part: int) -> Number:
        """The weight that still fits."""
        return self._room(*self._editor.load(part))

    def members(self, part: int) -> list[int]:
        """Its nodes, the root first."""
        return self._editor.members(part)

    def neighbours(self, part: int) -> list[int]:
        """The parts that touch it, by a link or through uncovered nodes."""
        return self._editor.neighbours(part)

    def ears(self, part: int, count: int, steal: bool = False) -> list[tuple[int, ...]]:
        """Up to `count` random ears that fit: paths with both ends on the part.

        For a bare root they close a cycle. With `steal` they may run through other parts, but not through
        roots. The list is empty only if no ear fits.
        """
        require_whole("the count", count, 0)
        return self._editor.ears(part, min(int(count), self._nodes), bool(steal))

    def add(self, part: int, ear: Iterable[int]) -> list[int]:
        """Give the part an ear, or any nodes that keep it valid. A part that loses some is cut back.

        Returns the nodes that this leaves uncovered.
        """
        return self._editor.add(part, ear)

    def drop(self, node: int) -> list[int]:
        """Uncover the node. Its part is cut back to its root's block, the heaviest if there are several.

        Returns the nodes that this leaves uncovered, itself among them.
        """
        return self._editor.drop(node)

    def clear(self, part: int) -> None:
        """Leave only its root."""
        self._editor.clear(part)

    def grow(self, parts: Iterable[int] | None = None, appeal: ArrayLike | None = None) -> None:
        """Add random ears of uncovered nodes to these parts, or to all, until nothing fits.

        `appeal` is an array by node, or by part and node. The more an ear's nodes have of it, the likelier
        it is taken first. It is read only where the parts grow, and must not be negative there.
        """
        chosen = range(self._parts) if parts is None else parts
        self._editor.grow(chosen, None if appeal is None else self._by_part_and_node(appeal))

    def commit(self) -> None:
        """Make this the state that `undo` goes back to."""
        self._editor.commit()

    def undo(self) -> None:
        """Go back to the last commit, or to the start."""
        self._editor.undo()

    def solution(self) -> Solution:
        """In the instance's own labels."""
        return self._units.solution(self._owner)

    def copy(self) -> "Partition":
        """One that changes by itself. It has the same last commit, and makes the same random choices."""
        return copy.copy(self)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._instance, self._units, self._problem, self._editor.memory()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        instance, units, problem, memory = state
        self._set_up(instance, units, problem, problem.roots_alone(), seed=0)
        self._editor.recall(memory)

    def __deepcopy__(self, memo: dict[int, Any]) -> "Partition":
        """An instance never changes, so it is shared."""
        return self.copy()

    def __repr__(self) -> str:
        return f"<Partition: {self._parts} parts, value {self.value}>"

    def _by_part_and_node(self, appeal: ArrayLike) -> NDArray[np.float64]:
        shapes = (self._nodes,), (self._parts, self._nodes)
        try:
            array = np.require(appeal, np.float64, ["ALIGNED", "ENSUREARRAY"])
        except (TypeError, ValueError, OverflowError):
            raise ValueError("appeal must be an array of numbers") from None
        if array.shape not in shapes:
            raise ValueError(f"appeal must have the shape {shapes[0]} or {shapes[1]}, not {array.shape}")
        return np.broadcast_to(array, shapes[1])


def snapshot(partition: Partition) -> Callable[[], Solution]:
    """Gives its present solution later. Taking it costs far less than making the solution."""
    return partial(partition._units.solution, partition._owner.copy())


def _owned(instance: Instance, owner: Any) -> Solution:
    """The solution that an array like `Partition.owner` stands for."""
    nodes, roots = instance.nodes, instance.roots
    try:
        array = np.asarray(owner)
    except ValueError:  # its rows differ in length
        array = np.empty(0)
    if (
        array.shape != (len(nodes),)
        or array.dtype.kind not in "iu"
        or not -1 <= array.min() <= array.max() < len(roots)
    ):
        each = f"a whole number from -1 to {len(roots) - 1}"
        raise InputError(f"a start is a solution, or for each of the {len(nodes)} nodes {each}")
    parts = zip(roots, grouped(array, len(roots)), strict=True)
    return Solution({root: tuple(nodes[node] for node in part.tolist()) for root, part in parts})


def _amount(units: Units, count: int) -> Number:
    return plain(units.amount(count))


def _room(units: Units, limits: tuple[Number, ...], part: int, load: int) -> Number:
    with localcontext(prec=500):
        return max(plain(as_written(limits[part]) - load * units.step), 0)
