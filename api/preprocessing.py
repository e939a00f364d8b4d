"""`domains`: what our preprocessing knows, so that a user's model can start where ours do."""

import numpy as np

from biconpart.core.problem import grouped
from biconpart.exact.preprocessing.conditioned import narrowed
from biconpart.exact.preprocessing.domains import MOST_ENTRIES, find_domains
from biconpart.instances.errors import InputError
from biconpart.instances.instance import Instance, Label
from biconpart.instances.units import Units


def domains(instance: Instance) -> dict[Label, tuple[Label, ...]]:
    """For each root, the nodes that it could hold, itself among them, in the order of `instance.nodes`.

    No valid part of the root has any other node. Under conditions, or with weights that must be rounded,
    a domain may have nodes that no valid part holds.

    >>> domains(Instance("rabcd", ["ra", "ab", "br", "bc", "cd", "dr"], roots=["r"], max_size=3))
    {'r': ('r', 'a', 'b')}
    """
    if not isinstance(instance, Instance):
        raise InputError(f"domains are those of an Instance, not of a {type(instance).__name__}")
    if instance.parts is not None:
        raise InputError("domains need given roots, and this instance leaves them to the solver")
    units = Units(instance)
    problem, folding = narrowed(units.relaxation()), units.folding
    found = find_domains(problem)
    if found is None:
        raise InputError(f"the domains are over the limit of {MOST_ENTRIES:,} nodes in all")
    members = grouped(folding.image, problem.size)  # a node of the problem stands for its spurs too
    by_place = {}
    for place, domain in zip(problem.roots.tolist(), found, strict=True):
        nodes = np.sort(np.concatenate([members[node] for node in [place, *domain.tolist()]]))
        by_place[place] = tuple(instance.nodes[node] for node in nodes.tolist())
    return {root: by_place[folding.place(root)] for root in instance.roots}
