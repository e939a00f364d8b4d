"""How heavily a plan loads the circuits of its islands."""

from biconpart.instances.checker import check, require_valid
from biconpart.instances.errors import InputError
from biconpart.instances.flows import Loading, worst_loadings
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution, SolutionLike, as_solution
from biconpart.instances.variants import NO_CONDITIONS
from biconpart.planning.switching import closed_circuits


def loadings(instance: Instance, solution: SolutionLike) -> dict[Label, Loading]:
    """The worst loading of each part that has a rated circuit, by its root. The plan may overload them.

    It is that of a DC flow, and with ratings="outage" the worst after any one outage too.
    """
    solution = as_solution(solution)
    if cause := instance.why_no_flow():
        raise InputError(cause.replace("--ratings", "a flow"))
    if solution.built:
        raise InputError("new links have no reactance; add them to the network as lines, and solve that")
    if check(instance, solution):
        require_valid(instance.replace(**NO_CONDITIONS), solution, "the solution")
    return loadings_of_valid(instance, solution)


def known_loadings(instance: Instance, solution: Solution) -> dict[Label, Loading]:
    """Of a valid plan, and none where no flow can be worked out."""
    return {} if instance.why_no_flow() or solution.built else loadings_of_valid(instance, solution)


def loadings_of_valid(instance: Instance, solution: Solution) -> dict[Label, Loading]:
    return worst_loadings(instance, solution, closed_circuits(instance, solution))
