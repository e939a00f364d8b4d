"""A model that grows only with links times parts. It uses no preprocessing, cut or listing, so it checks
them.

Each part's links are given directions. docs/exact.md says why that makes the part valid.
"""

from biconpart.core.errors import TooLargeError
from biconpart.core.problem import Problem
from biconpart.exact.whole.program import Program, Terms, each

MOST_ROWS = 1_000_000


def compact_model(problem: Problem, most_rows: int = MOST_ROWS) -> Program:
    rows = (len(problem.adjacent) + 2 * problem.size) * (len(problem.roots) + 3)
    if rows > most_rows:
        raise TooLargeError(
            f"the compact model would have about {rows:,} rows, over the cap of {most_rows:,}"
        )
    return _Compact(problem).program


class _Compact:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.program = Program()
        self.nodes = range(problem.size)
        self.parts = range(len(problem.roots))
        self.held = [[self._holding(node, part) for part in self.parts] for node in self.nodes]
        self.rooted: list[list[int]] = [[] for _ in self.nodes]  # these add up to 1 at a root, and else to 0
        self.arcs: dict[tuple[int, int], int] = {}
        self.neighbours: list[list[int]] = [[] for _ in self.nodes]
        self._add_parts()
        self._add_arcs()
        if problem.rule.closed_ears:
            self._add_flow("out", 1)
            self._add_flow("back", -1)
        else:
            self._add_order()

    def _holding(self, node: int, part: int) -> int:
        variable = self.program.variable(f"x{node}_{part}", gain=int(self.problem.values[node]))
        self.program.holds[variable] = part, [node]
        return variable

    def _add_parts(self) -> None:
        problem = self.problem
        program = self.program
        weights = self.problem.weights.tolist()
        for node in self.nodes:
            program.add(each(self.held[node]), "<=", 1)
        for part in self.parts:
            load = [(self.held[node][part], weights[node]) for node in self.nodes]
            program.add(load, "<=", min(int(problem.limits[part]), sum(weights)))
            if problem.candidates is None:
                root = problem.roots[part]
                self.rooted[root].append(self.held[root][part])
                program.add(each(self.rooted[root]), "==", 1)
                continue
            candidates = problem.candidates.nonzero()[0].tolist()
            for node in candidates:
                self.rooted[node].append(program.variable(f"root{node}_{part}"))
                program.add([(self.rooted[node][part], 1), (self.held[node][part], -1)], "<=", 0)
            program.add(each(self.rooted[node][part] for node in candidates), "<=", 1)

    def _add_arcs(self) -> None:
        """A link is used in at most one direction, and only within a part."""
        for one, other in self.problem.links().tolist():
            for tail, head in ((one, other), (other, one)):
                self.arcs[tail, head] = self.program.variable(f"arc{tail}_{head}")
                self.neighbours[tail].append(head)
            used = each([self.arcs[one, other], self.arcs[other, one]])
            self.program.add(used + each(self.held[one], -1), "<=", 0)
            for part in self.parts:
                self.program.add([*used, (self.held[one][part], 1), (self.held[other][part], -1)], "<=", 1)

    def _add_order(self) -> None:
        """Arcs climb, but for one into each root, and every other member has an arc in and an arc out."""
        program, top = self.program, self.problem.size
        rank = [program.variable(f"rank{node}", top) for node in self.nodes]
        for (tail, head), arc in self.arcs.items():
            climb = [(rank[tail], 1), (rank[head], -1), (arc, top + 1)]
            program.add(climb + each(self.rooted[head], -top - 1), "<=", top)
        for node, others in enumerate(self.neighbours):
            inward = each(self.arcs[other, node] for other in others)
            for arcs in (inward, each(self.arcs[node, other] for other in others)):
                program.add(arcs + self._member(node, -1), ">=", 0)
            if self.rooted[node] and others:
                program.add(inward + each(self.rooted[node], len(others) - 1), "<=", len(others))

    def _add_flow(self, name: str, direction: int) -> None:
        """Along the arcs, or against them, a root sends a unit to each of its members."""
        program = self.program
        top = self.problem.size + 1
        flow = {ends: program.variable("{}{}_{}".format(name, *ends), top) for ends in self.arcs}
        for ends, arc in self.arcs.items():
            program.add([(flow[ends], 1), (arc, -top)], "<=", 0)
        for node, others in enumerate(self.neighbours):
            kept = each((flow[other, node] for other in others), direction)
            kept += each((flow[node, other] for other in others), -direction)
            program.add(kept + self._member(node, -1, at_root=top), ">=", 0)

    def _member(self, node: int, factor: int, at_root: int = 0) -> Terms:
        """`factor` if the node is held and is no root, `at_root` if it is one, and else 0."""
        factors = dict.fromkeys(self.held[node], factor)
        for variable in self.rooted[node]:
            factors[variable] = factors.get(variable, 0) - factor + at_root
        return list(factors.items())
