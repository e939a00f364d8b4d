"""Makes the cut model complete for CP-SAT, which takes no cuts during a search.

The links within each part get directions, and docs/exact.md says why that makes the part valid. There are
only clauses and conditional rows here, which CP-SAT keeps out of its linear relaxation.
"""

from collections import defaultdict

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar

from biconpart.core.problem import Problem
from biconpart.exact.cuts.model import CutModel

Arcs = dict[tuple[int, int], IntVar]  # by tail and head


class Orientation:
    """`variables` are those of `model`. `covered` says, for each node but the roots, that a part holds it."""

    def __init__(self, program: CpModel, model: CutModel, variables: list[IntVar]) -> None:
        self._program = program
        self._roots = set(model.problem.roots.tolist())
        self._highest_rank = max(map(_most_members, model.graphs))
        self._held: dict[int, dict[int, IntVar]] = defaultdict(dict)  # by node and part
        for node, part, variable in zip(model.node.tolist(), model.part.tolist(), variables, strict=True):
            self._held[node][part] = variable
        self.covered = {node: self._cover(node) for node in self._held if node not in self._roots}
        arcs: Arcs = {}
        for one, other in model.problem.links().tolist():
            arcs |= self._directions(one, other)
        if model.problem.rule.closed_ears:
            self._reach_each_member(arcs)
            self._reach_each_member(_reversed(arcs))
        else:
            self._climb(arcs)
            self._enter_each_member(arcs)
            self._enter_each_member(_reversed(arcs))
            self._enter_each_root_once(arcs)

    def _cover(self, node: int) -> IntVar:
        covered = self._program.new_bool_var("")
        self._program.add_exactly_one(~covered, *self._held[node].values())
        return covered

    def _directions(self, one: int, other: int) -> Arcs:
        """The link has one direction if a part holds both its ends, and else none."""
        program = self._program
        at_one, at_other = self._held[one], self._held[other]
        parts = [part for part in at_one if part in at_other]
        if not parts:
            return {}
        forward, backward, unused = (program.new_bool_var("") for _ in range(3))
        program.add_exactly_one(forward, backward, unused)
        program.add_bool_or(unused, *(at_one[part] for part in parts))
        program.add_bool_or(unused, *(at_other[part] for part in parts))
        for part in parts:
            program.add_bool_or(unused, ~at_one[part], at_other[part])
            program.add_bool_or(unused, at_one[part], ~at_other[part])
            program.add_bool_or(~unused, ~at_one[part], ~at_other[part])
        return {(one, other): forward, (other, one): backward}

    def _climb(self, arcs: Arcs) -> None:
        """Ranks rise along the arcs, so each cycle of them passes through a root."""
        rank = {node: self._program.new_int_var(1, self._highest_rank, "") for node in self.covered}
        for (tail, head), arc in arcs.items():
            if tail in rank and head in rank:
                self._program.add(rank[tail] < rank[head]).only_enforce_if(arc)

    def _enter_each_member(self, arcs: Arcs) -> None:
        entering = _by_head(arcs)
        for node, covered in self.covered.items():
            self._program.add_bool_or(~covered, *entering[node])

    def _enter_each_root_once(self, arcs: Arcs) -> None:
        entering = _by_head(arcs)
        for root in self._roots:
            self._program.add_at_most_one(entering[root])

    def _reach_each_member(self, arcs: Arcs) -> None:
        """Some of the arcs hold a tree that leads from the root to all its part."""
        tree = {ends: self._program.new_bool_var("") for ends in arcs}
        for ends, arc in arcs.items():
            self._program.add_implication(tree[ends], arc)
        self._climb(tree)
        self._enter_each_member(tree)


def _reversed(arcs: Arcs) -> Arcs:
    return {(head, tail): arc for (tail, head), arc in arcs.items()}


def _by_head(arcs: Arcs) -> dict[int, list[IntVar]]:
    entering = defaultdict(list)
    for (_, head), arc in arcs.items():
        entering[head].append(arc)
    return entering


def _most_members(graph: Problem) -> int:
    """As many of its lightest nodes as fit the limit."""
    return int(np.searchsorted(np.cumsum(np.sort(graph.weights)), graph.limits[0], "right"))
