"""The cut model on SCIP with lazy constraints: one search, which separates and rounds at every node.

Only the worker process imports this, which keeps SCIP clear of the copy in OR-Tools.
"""

import math
from collections import Counter
from typing import Any

import numpy as np
import pyscipopt as scip

from biconpart.core.problem import Doubles, Ints, Mask
from biconpart.core.run import Run
from biconpart.core.worker import tell
from biconpart.exact.cuts.coarse import DOUBT, CoarseModel
from biconpart.exact.cuts.model import CutModel, Row
from biconpart.exact.cuts.separation import Separation
from biconpart.exact.rounding import Rounding

RESULT = scip.SCIP_RESULT
LAST = -(10**7)  # as a priority: after SCIP has seen to its own rows, and to whole numbers
ROUNDING_WORK = 300  # for each variable, at each node
SETTINGS = {
    # These reason from the rows that SCIP can see, and would lose points that only the others forbid.
    "misc/allowstrongdualreds": False,
    "misc/allowweakdualreds": False,
    "misc/usesymmetry": 0,
    "constraints/components/maxprerounds": 0,
    # Dividing equal gains by their size would shrink the cutoff's margin to less than the tolerance.
    "misc/scaleobj": False,
    "limits/gap": 0,
    # Strong branching takes most of the time, and a few pivots rank the candidates as well as many.
    "branching/relpscost/inititer": 30,
}


class LazySearch:
    """It tells each better point and each lower bound as it goes, since it may be killed at any time.

    It also tells a Counter of its new nodes and cuts.
    """

    def __init__(self, model: CutModel, coarse: CoarseModel, best: Ints, seed: int) -> None:
        """`best` is the best solution so far."""
        self.model = model
        self.program = program = scip.Model()
        program.hideOutput()
        self.variables = [program.addVar(vtype="B", obj=gain) for gain in coarse.gain]
        self.cut_count = 0
        self._told_bound = math.inf
        self._told_counts = Counter[str]()
        for row, coarse_row in zip(model.rows, coarse.rows, strict=True):
            self.add_constraint(
                coarse_row, in_lp=row in model.tight_rows, removable=row not in model.tight_rows
            )
        program.setMaximize()
        program.setObjlimit(coarse.cutoff - max(0.5, DOUBT * coarse.cutoff))
        # SCIP's own heuristics know nothing of the missing rows, and its own cuts cost more than they gain.
        program.setHeuristics(scip.SCIP_PARAMSETTING.OFF)
        program.setSeparating(scip.SCIP_PARAMSETTING.OFF)
        program.setPresolve(scip.SCIP_PARAMSETTING.FAST)
        program.setParams(SETTINGS | {"randomization/randomseedshift": seed % 2**20})
        program.includeConshdlr(
            _Biconnected(self),
            "biconnected",
            "",
            chckpriority=LAST,
            enfopriority=LAST,
            sepafreq=1,
            needscons=False,
        )
        program.includeHeur(
            _Rounder(self, best, seed), "ears", "", "E", timingmask=scip.SCIP_HEURTIMING.AFTERLPNODE
        )
        program.attachEventHandlerCallback(
            self._tell_news,
            [scip.SCIP_EVENTTYPE.BESTSOLFOUND, scip.SCIP_EVENTTYPE.NODESOLVED, scip.SCIP_EVENTTYPE.LPSOLVED],
        )

    def solve(self, most_nodes: int) -> tuple[list[Mask], float | None, int]:
        """The valid points found, SCIP's bound on the coarse gain, and the nodes that it took.

        The bound is None if no point reaches the cutoff. The caller keeps the time limit.
        """
        program = self.program
        program.setParam("limits/totalnodes", min(most_nodes, 2**62))
        program.optimize()
        self._tell_counts()
        points = [self.values(solution) > 0.5 for solution in program.getSols()]
        bound = None if program.getStatus() == "infeasible" else program.getDualbound()
        return points, bound, program.getNTotalNodes()

    def values(self, solution: Any = None) -> Doubles:
        """Of a solution, or of the LP."""
        return np.array([self.program.getSolVal(solution, variable) for variable in self.variables])

    def add_constraint(self, row: Row, in_lp: bool, removable: bool) -> None:
        terms = zip(row.variables, row.coefficients, strict=True)
        total = scip.quicksum(factor * self.variables[variable] for variable, factor in terms)
        self.program.addCons(total <= row.limit, initial=in_lp, removable=removable)

    def add_cut(self, row: Row) -> None:
        """Unlike a constraint, SCIP may pass it over or forget it."""
        program = self.program
        cut = program.createEmptyRowUnspec(lhs=None, rhs=row.limit, local=False)
        program.cacheRowExtensions(cut)
        for variable, factor in zip(row.variables, row.coefficients, strict=True):
            program.addVarToRow(cut, self.variables[variable], factor)
        program.flushRowExtensions(cut)
        program.addCut(cut)
        program.addPoolCut(cut)
        program.releaseRow(cut)

    def _tell_news(self, _: Any, event: Any) -> None:
        program = self.program
        if event.getType() == scip.SCIP_EVENTTYPE.BESTSOLFOUND:
            tell(([self.values(program.getBestSol()) > 0.5], math.inf))
        elif (
            program.getStage() == scip.SCIP_STAGE.SOLVING and program.getDualbound() < self._told_bound - 0.1
        ):
            self._told_bound = program.getDualbound()
            tell(([], self._told_bound))
            self._tell_counts()

    def _tell_counts(self) -> None:
        """Those since the last call."""
        counts = Counter(nodes=self.program.getNTotalNodes(), cuts=self.cut_count)
        tell(counts - self._told_counts)
        self._told_counts |= counts


class _Biconnected(scip.Conshdlr):
    """Whole points must meet all cuts, and fractional ones are cut to lower the bound."""

    def __init__(self, search: LazySearch) -> None:
        self._search = search
        self._separation = Separation(search.model)
        self._run = Run(search.model.problem)

    def _broken_rows(self, solution: Any = None) -> list[Row]:
        return list(dict.fromkeys(self._separation.cuts(self._search.values(solution), self._run)))

    def conscheck(self, constraints: Any, solution: Any, *_: Any) -> dict[str, int]:
        return {"result": RESULT.INFEASIBLE if self._broken_rows(solution) else RESULT.FEASIBLE}

    def consenfolp(self, *_: Any) -> dict[str, int]:
        rows = self._broken_rows()
        self._search.cut_count += len(rows)
        for row in rows:
            self._search.add_constraint(row, in_lp=True, removable=True)
        return {"result": RESULT.CONSADDED if rows else RESULT.FEASIBLE}

    def consenfops(self, *_: Any) -> dict[str, int]:
        return self.consenfolp()

    def conssepalp(self, *_: Any) -> dict[str, int]:
        rows = self._broken_rows()
        self._search.cut_count += len(rows)
        for row in rows:
            self._search.add_cut(row)
        return {"result": RESULT.SEPARATED if rows else RESULT.DIDNOTFIND}

    def conslock(self, constraint: Any, kind: Any, positive: int, negative: int) -> None:
        locks = positive + negative
        for variable in self._search.variables:  # any variable may turn out to be in a cut, on either side
            self.model.addVarLocks(self.model.getTransformedVar(variable), locks, locks)


class _Rounder(scip.Heur):
    """Rounds the LP's point at each node."""

    def __init__(self, search: LazySearch, best: Ints, seed: int) -> None:
        self._search = search
        self._rounding = Rounding(search.model.problem, search.model.first, search.model.node, seed)
        self._run = Run(search.model.problem)
        self._run.offer(best)

    def heurexec(self, *_: Any) -> dict[str, int]:
        search, run = self._search, self._run
        before = run.value
        self._rounding.offer_to(run, np.clip(search.values(), 0, 1), ROUNDING_WORK)
        if run.value == before:
            return {"result": RESULT.DIDNOTFIND}
        solution = self.model.createOrigSol(self)
        for variable in np.flatnonzero(search.model.chosen(run.owner)).tolist():
            self.model.setSolVal(solution, search.variables[variable], 1)
        is_kept = self.model.trySol(solution, printreason=False)
        return {"result": RESULT.FOUNDSOL if is_kept else RESULT.DIDNOTFIND}
