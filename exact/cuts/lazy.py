"""The cut model on SCIP with lazy constraints: one search, in which each point is cut off as it is met.

It runs in the worker process, which keeps clear of OR-Tools.
"""

import math
from collections import Counter
from typing import Any

import numpy as np

from biconpart.core.problem import Mask
from biconpart.core.run import Run
from biconpart.core.worker import tell
from biconpart.exact.cuts.coarse import DOUBT, CoarseModel
from biconpart.exact.cuts.model import CutModel, Row
from biconpart.exact.cuts.separation import Separation


def solve_lazily(
    model: CutModel, coarse: CoarseModel, seconds: float, nodes: int
) -> tuple[list[Mask], float | None]:
    """The valid points found, and SCIP's bound on the coarse gain: None if no point reaches the cutoff.

    It tells the same of each better point and each lower bound as it goes, since it may be killed at any
    time. It also tells a Counter of its new nodes and cuts.
    """
    import pyscipopt as scip

    program = scip.Model()
    program.hideOutput()
    variables = [program.addVar(vtype="B", obj=gain) for gain in coarse.gain]
    separation = Separation(model)
    run = Run(model.problem)
    verdicts = scip.SCIP_RESULT

    def add(rows: list[Row], removable: bool) -> None:
        for row in rows:
            terms = zip(row.variables, row.coefficients, strict=True)
            program.addCons(
                scip.quicksum(factor * variables[v] for v, factor in terms) <= row.limit, removable=removable
            )

    def values(solution: Any) -> Any:
        return np.array([program.getSolVal(solution, variable) for variable in variables])

    cut_count = 0

    def cut(otherwise: int) -> dict[str, int]:
        nonlocal cut_count
        rows = list(dict.fromkeys(separation.cuts(values(None), run)))
        add(rows, removable=True)
        cut_count += len(rows)
        return {"result": verdicts.CONSADDED if rows else otherwise}

    class Biconnected(scip.Conshdlr):
        def conscheck(self, constraints: Any, solution: Any, *_: Any) -> dict[str, int]:
            return {
                "result": verdicts.INFEASIBLE if separation.cuts(values(solution), run) else verdicts.FEASIBLE
            }

        def consenfolp(self, *_: Any) -> dict[str, int]:
            return cut(verdicts.FEASIBLE)

        def consenfops(self, *_: Any) -> dict[str, int]:
            return cut(verdicts.FEASIBLE)

        def conssepalp(self, *_: Any) -> dict[str, int]:
            return cut(verdicts.DIDNOTFIND)

        def conslock(self, constraint: Any, kind: Any, positive: int, negative: int) -> None:
            for variable in variables:  # any variable may turn out to be in a cut, on either side
                program.addVarLocks(
                    program.getTransformedVar(variable), positive + negative, positive + negative
                )

    told = math.inf
    counted = Counter[str]()

    def tell_counts() -> None:
        """Those since the last call."""
        now = Counter(nodes=program.getNTotalNodes(), cuts=cut_count)
        tell(now - counted)
        counted.update(now - counted)

    def tell_news(_: Any, event: Any) -> None:
        nonlocal told
        if event.getType() == scip.SCIP_EVENTTYPE.BESTSOLFOUND:
            tell(([values(program.getBestSol()) > 0.5], math.inf))
        elif program.getStage() == scip.SCIP_STAGE.SOLVING and program.getDualbound() < told - 0.1:
            told = program.getDualbound()
            tell(([], told))
            tell_counts()

    add(coarse.rows, removable=False)
    program.attachEventHandlerCallback(
        tell_news, [scip.SCIP_EVENTTYPE.BESTSOLFOUND, scip.SCIP_EVENTTYPE.NODESOLVED]
    )
    program.includeConshdlr(
        Biconnected(),
        "biconnected",
        "",
        chckpriority=-(10**7),
        enfopriority=-(10**7),
        sepafreq=1,
        needscons=False,
    )
    # These reason from the rows that SCIP can see, and would lose points that only the others forbid.
    unsafe = {"misc/allowstrongdualreds": False, "misc/allowweakdualreds": False, "misc/usesymmetry": 0}
    program.setParams(
        unsafe
        | {
            "constraints/components/maxprerounds": 0,
            # Dividing equal gains by their size would shrink the margin below to less than the tolerance.
            "misc/scaleobj": False,
            "limits/time": seconds,
            "limits/totalnodes": nodes,
            "limits/gap": 0,
        }
    )
    program.setMaximize()
    program.setObjlimit(coarse.cutoff - max(0.5, DOUBT * coarse.cutoff))
    program.optimize()
    tell_counts()
    points = [values(solution) > 0.5 for solution in program.getSols()]
    return points, None if program.getStatus() == "infeasible" else program.getDualbound()
