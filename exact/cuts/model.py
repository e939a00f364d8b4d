"""The 0/1 model that both back ends solve. docs/exact.md gives each row and why it is valid."""

from typing import NamedTuple

import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.errors import TooLargeError
from biconpart.core.problem import FREE, Ints, Mask, Problem, Subproblem, grouped
from biconpart.exact.cuts.implications import implications

MOST_VARIABLES = 60_000


class Row(NamedTuple):
    """The sum of coefficient × variable is at most `limit`."""

    variables: tuple[int, ...]
    coefficients: tuple[int, ...]
    limit: int

    @classmethod
    def support(cls, supporters: list[int], needs: dict[int, int]) -> "Row":
        """The supporters add up to at least the sum of factor × variable over `needs`."""
        return cls((*needs, *supporters), (*needs.values(), *[-1] * len(supporters)), 0)

    @property
    def is_clause(self) -> bool:
        """Whether it forbids just one assignment of its variables."""
        return set(self.coefficients) <= {1, -1} and self.coefficients.count(1) == self.limit + 1


class CutModel:
    """Variable `first[p] + v` says that part p holds node v of `graphs[p]`, its root and domain.

    The root is node 0 there, and its variable says that the part is more than the root.
    `tight_rows` are those that held the linear relaxation back.
    """

    def __init__(self, problem: Problem, domains: list[Ints]) -> None:
        if sum(map(len, domains)) > MOST_VARIABLES:
            raise TooLargeError(f"the cut model would pass the cap of {MOST_VARIABLES:,} variables")
        self.problem = problem
        local = [
            Subproblem(problem, np.append(root, domain))
            for root, domain in zip(problem.roots, domains, strict=True)
        ]
        self.graphs = [subproblem.problem for subproblem in local]
        self.first: list[int] = np.cumsum([0] + [graph.size for graph in self.graphs]).tolist()
        self.node = np.concatenate([subproblem.nodes for subproblem in local])
        self.part = np.repeat(np.arange(len(local), dtype=np.int32), np.diff(self.first))
        self.gain = problem.values[self.node]
        self.gain[self.first[:-1]] = 0
        self.root_value = problem.root_value
        self.rows: list[Row] = []
        self.tight_rows: set[Row] = set()
        self._known: set[Row] = set()
        self._add_one_part_a_node()
        for graph, first in zip(self.graphs, self.first, strict=False):
            self._add_part(graph, first)

    def add(self, rows: list[Row]) -> int:
        """Add the rows that are new, and count them."""
        new = [row for row in dict.fromkeys(rows) if row not in self._known]
        self._known.update(new)
        self.rows += new
        return len(new)

    def keep_only(self, rows: list[Row]) -> None:
        self.rows = rows
        self._known = set(rows)

    def chosen(self, owner: Ints) -> Mask:
        """The variables of a solution."""
        chosen = owner[self.node] == self.part
        chosen[self.first[:-1]] = np.add.reduceat(chosen.astype(np.int32), self.first[:-1]) > 1
        return chosen

    def solution(self, chosen: Mask) -> Ints:
        """The valid solution inside a back end's answer: each root's block, if it fits."""
        problem = self.problem
        label = np.full(problem.size, FREE, np.int32)
        label[self.node[chosen]] = self.part[chosen]
        label[problem.roots] = np.arange(len(problem.roots))
        blocks = BlockSearch(problem.start, problem.adjacent, problem.weights, label, problem.rule)
        owner = problem.roots_alone()
        for part, root in enumerate(problem.roots):
            block = blocks.heaviest(root)
            if problem.weights[block].sum() <= problem.limits[part]:
                owner[block] = part
        return owner

    def more_than(self, chosen: Mask) -> Row:
        """To gain more than `chosen` does, a point must hold some value that `chosen` does not, or shed a
        cost.
        """
        others = np.flatnonzero((self.gain > 0) & ~np.isin(self.node, self.node[chosen])).tolist()
        costs = np.flatnonzero((self.gain < 0) & np.isin(self.node, self.node[chosen]))
        held = len(np.unique(self.node[costs]))
        return Row((*others, *costs.tolist()), (-1,) * len(others) + (1,) * len(costs), held - 1)

    def _add_one_part_a_node(self) -> None:
        rivals = grouped(self.node, self.problem.size)
        self.add([Row(tuple(group.tolist()), (1,) * len(group), 1) for group in rivals if len(group) > 1])

    def _add_part(self, graph: Problem, first: int) -> None:
        room = int(graph.limits[0] - graph.weights[0])
        rows = [Row(tuple(range(first, first + graph.size)), (-room, *graph.weights[1:].tolist()), 0)]
        self.add(rows + shape_rows(graph, first))
        self.add([Row.support([first], {first + node: 1}) for node in range(1, graph.size)])
        self.add([Row.support([first + needed], {first + node: 1}) for node, needed in implications(graph)])


def shape_rows(graph: Problem, first: int) -> list[Row]:
    """Each node of a part has two neighbours in it. Node v's variable is `first` + v."""
    rows = []
    for node in range(graph.size):
        neighbours = (first + graph.adjacent[graph.start[node] : graph.start[node + 1]]).tolist()
        rows.append(Row.support(neighbours, {first + node: 2}))
        if len(neighbours) <= 3:
            rows += [
                Row.support([v for v in neighbours if v != lost], {first + node: 1}) for lost in neighbours
            ]
    return rows
