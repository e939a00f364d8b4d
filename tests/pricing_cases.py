"""Graphs and parameters that the tests of branch and price share."""

from dataclasses import replace

import numpy as np
from scipy import optimize

from biconpart import planted_planar
from biconpart.core.problem import Subproblem
from biconpart.core.run import Run
from biconpart.exact.packing.columns import list_columns
from biconpart.exact.preprocessing.domains import find_domains
from biconpart.exact.pricing.parameters import DEFAULTS
from biconpart.instances.units import Units

RULES = ["node", "link"]
UNLISTED = replace(DEFAULTS, most_listed=0)
ENGINES = {
    "dynamic program": replace(UNLISTED, path_bounds_from=0),
    "branch and cut": replace(UNLISTED, cost_for_each_work=0),
    "aspirations": replace(UNLISTED, path_bounds_from=0, aspirations_from_nodes=0),
    "branch and cut with aspirations": replace(UNLISTED, cost_for_each_work=0, cut_aspirations_from_nodes=0),
    # As on large graphs, the dynamic program keeps running out of work, and every root is sampled.
    "in turn": replace(
        UNLISTED,
        path_bounds_from=0,
        work_slice=100,
        first_work_limit=500,
        sampling_from_work=0,
        trial_from_work=0,
        cut_aspirations_from_nodes=0,
    ),
}


def sparse_problem(seed, survive="node", larger=0):
    """Too large for brute force and small enough to list, with roots that cannot cover it."""
    weighted = seed % 2 == 0
    instance, _ = planted_planar(5, 10 if weighted else 14, degree=3.6, seed=seed, weighted=weighted)
    size = (14 if survive == "node" else 11) + larger
    edges = instance.edges + instance.edges[::9]
    rules = {"roots": instance.nodes[:5], "max_size": 3 * size if weighted else size, "survive": survive}
    return Units(instance.replace(edges=edges, **rules)).problem()


def all_parts(problem):
    run = Run(problem)
    run.bound += 1
    return list_columns(run, find_domains(problem), 10**6)


def listed_lp(problem):
    columns = all_parts(problem)
    return problem.root_value - optimize.linprog(-columns.gain, columns.nodes.T, np.ones(problem.size)).fun


def widest_domain(whole):
    root, domain = max(zip(whole.roots, find_domains(whole), strict=True), key=lambda pair: len(pair[1]))
    return Subproblem(whole, np.append(root, domain)).problem
