"""Times our simplex method beside warm-started GLOP, on the same LPs: dives in the pricing of a real grid."""

import time

import numpy as np
from ortools.linear_solver import pywraplp

from biconpart.core.problem import Subproblem
from biconpart.exact.preprocessing.reduction import Reduction
from biconpart.exact.pricing.branch_and_cut.search import BranchAndCut
from biconpart.exact.pricing.column_pool import ColumnPool
from biconpart.exact.pricing.cut_prices import NO_TRIPLES, CutPrices
from biconpart.exact.pricing.heuristic.local_search import LocalSearch
from biconpart.exact.pricing.lp.simplex import DualSimplex
from biconpart.exact.pricing.pricing_problem import PricingProblem
from biconpart.exact.pricing.reduced_graph import ReducedGraph
from biconpart.instances.generators.real_networks import matpower_case
from biconpart.instances.units import Units


def priced_root(problem, root, domain, random):
    """The profits of its reduced graph, and the rows that its pricing has gathered."""
    graph = Subproblem(problem, np.append(root, domain)).problem
    prices, allowed = random.exponential(1.2, graph.size), np.ones(graph.size, bool)
    pool = ColumnPool(graph, 1, 1, 100, 0)
    pool.set_prices(prices, allowed.view(np.uint8), CutPrices(NO_TRIPLES, graph.size, np.zeros(0)))
    local_search = LocalSearch(pool)
    local_search.run(50)
    pricing = PricingProblem(np.append(0, (graph.weights - prices)[1:]), allowed, NO_TRIPLES, np.zeros(0))
    reduced = ReducedGraph(graph, pricing, pool.best_profit)
    search = BranchAndCut(reduced, pool, local_search, 0.01, np.zeros((4, reduced.graph.size)))
    search.advance(10**7)
    return np.append(reduced.profit, 0), search.rows


def seconds_of_both(profit, rows):
    ours, glop = DualSimplex(len(profit), rows.count, len(rows.factor)), pywraplp.Solver.CreateSolver("GLOP")
    glop.SetSolverSpecificParametersAsString(
        "use_preprocessing:false use_scaling:false use_dual_simplex:true"
    )
    variables = [glop.NumVar(0, 1, "") for _ in profit]
    glop.Maximize(sum(gain * variable for gain, variable in zip(profit, variables, strict=True)))
    ours.set_profit(profit, 1e-7)
    for row in range(rows.count):
        ours.add_row(rows, row, 0)
        entries = range(rows.first[row], rows.first[row + 1])
        glop.Add(
            sum(rows.factor[entry] * variables[rows.variable[entry]] for entry in entries) <= rows.limit[row]
        )
    seconds, fixed = np.zeros(2), [0]
    ours.lower[0] = 1
    variables[0].SetLb(1)
    for step in range(100):
        began = time.perf_counter()
        ours.solve(-1e3, 10**6)
        bound, between = ours.bound(), time.perf_counter()
        status = glop.Solve()
        seconds += between - began, time.perf_counter() - between
        assert abs(bound - glop.Objective().Value()) < 1e-3 if status == glop.OPTIMAL else bound < -1e3
        node = int(np.abs(np.asarray(ours.point)[: len(profit) - 1] - 0.5).argmin())
        changes = [(old, 0, 1) for old in fixed[1:]] if step % 8 == 7 else []
        fixed = [0] if changes else fixed
        if node:
            fixed.append(node)
            changes.append((node, step // 3 % 2, step // 3 % 2))
        for node, lower, upper in changes:
            ours.lower[node], ours.upper[node] = lower, upper
            variables[node].SetBounds(lower, upper)
    return seconds


if __name__ == "__main__":
    reduction, random = (
        Reduction(Units(matpower_case("case1888rte", 20, 45)).problem(), 10**10),
        np.random.default_rng(0),
    )
    roots = [
        pair for pair in zip(reduction.problem.roots, reduction.domains, strict=True) if len(pair[1]) > 100
    ]
    ours, glop = sum(seconds_of_both(*priced_root(reduction.problem, *pair, random)) for pair in roots)
    print(f"{100 * len(roots)} LPs: ours {ours:.2f} s, GLOP {glop:.2f} s, {glop / ours:.1f} times as long")
