"""Instances and solutions as plain lists of whole numbers, for outside programs. See docs/benchmarking.md."""

import numpy as np

from biconpart.instances.errors import InputError
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution
from biconpart.instances.units import Units
from biconpart.instances.variants import not_taken

TAKES = ("weights", "survive", "spurs")


def instance_text(instance: Instance) -> str:
    for variant in not_taken(instance.departures, TAKES):
        raise InputError(f'the format "text" does not take {variant.noun}; use "json"')
    problem, size = Units(instance).problem(), len(instance.nodes)
    lines = [
        (size, len(instance.circuits), len(problem.roots)),
        *zip(problem.roots.tolist(), problem.limits.tolist(), strict=True),
        problem.weights[:size].tolist(),
        *instance.circuits.tolist(),
    ]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def solution_from_text(instance: Instance, text: str) -> Solution:
    words, parts = text.split(), {str(part): part for part in range(-1, len(instance.roots))}
    if odd := [word for word in words if word not in parts]:
        raise InputError(
            f"it holds {odd[0][:20]!r}, and a part is a number from -1 to {len(instance.roots) - 1}"
        )
    if len(words) != len(instance.nodes):
        raise InputError(f"it holds {len(words)} numbers, and there are {len(instance.nodes)} nodes")
    return Units(instance).solution(np.array([parts[word] for word in words], np.int32))


def solution_text(instance: Instance, solution: Solution) -> str:
    owner = Units(instance).owner(solution)[: len(instance.nodes)]
    return " ".join(map(str, owner.tolist())) + "\n"
