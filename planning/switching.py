"""What must be done to a network so that exactly a plan's parts are left."""

from collections import Counter, defaultdict
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from biconpart.instances.checker import require_valid
from biconpart.instances.equipment import TIE, Equipment
from biconpart.instances.formats.text.cells import write_csv
from biconpart.instances.formats.text.files import PathLike
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution, SolutionLike, as_solution, owners
from biconpart.instances.spurs import hubs
from biconpart.instances.variants import conditions_in

ACTIONS = ("open", "close", "build")
STAYS_OPEN = "stay open"


class _Fields(NamedTuple):
    action: str
    one: Label
    other: Label
    element: str


class Action(_Fields):
    """`action` is "open", "close" or "build". `element` is the file's name for the circuit, if any.

    `switches` names those to throw for it, where the file has some. It is no part of the tuple.
    """

    switches: tuple[str, ...] = ()


def actions(instance: Instance, solution: SolutionLike) -> list[Action]:
    """Open each live circuit that leaves a part, close the ties that a part needs, and build its new links.

    >>> kite = Instance("rabc", ["ra", "ab", "br", "bc"], roots=["r"], max_size=4)
    >>> actions(kite, {"r": "rab"})
    [Action(action='open', one='b', other='c', element='')]
    """
    solution = as_solution(solution)
    require_valid(instance, solution, "the solution")
    return actions_of_valid(instance, solution)


def actions_of_valid(instance: Instance, solution: Solution) -> list[Action]:
    return sorted(circuits(instance, solution, every=False), key=lambda link: ACTIONS.index(link.action))


def circuits(instance: Instance, solution: Solution, every: bool = True) -> list[Action]:
    """Those with an action, or `every` one: the others then have none, or STAYS_OPEN if they are ties."""
    equipment = (instance.equipment or Equipment.of(instance.all_circuits)).in_use()
    owner = owners(instance, solution)
    is_live, is_needed = equipment.state != TIE, np.zeros(len(equipment.ends), bool)
    is_needed[_needed_ties(instance, solution, equipment, owner)] = True
    is_cut = is_live & (owner[equipment.ends[:, 0]] != owner[equipment.ends[:, 1]])
    listed = np.flatnonzero(is_cut | is_needed | every)
    what = np.select([is_cut[listed], is_needed[listed], is_live[listed]], ["open", "close", ""], STAYS_OPEN)
    ones, others = (map(instance.nodes.__getitem__, ends) for ends in equipment.ends[listed].T.tolist())
    found = list(map(Action._make, zip(what.tolist(), ones, others, equipment.names(listed), strict=True)))
    for link, switches in zip(found, equipment.switches[listed].tolist(), strict=True):
        if switches and link.action in ACTIONS:
            link.switches = tuple(
                switch.name for switch in switches if switch.is_closed == (link.action == "open")
            )
    return found + [Action("build", *pair, "") for pair in solution.built]


def closed_circuits(instance: Instance, solution: Solution) -> Equipment:
    """All but the ties that stay open."""
    equipment = instance.rated_circuits
    is_closed = equipment.state != TIE
    is_closed[_needed_ties(instance, solution, equipment, owners(instance, solution))] = True
    return equipment.only(is_closed)


def _needed_ties(
    instance: Instance, solution: Solution, equipment: Equipment, owner: NDArray[np.int32]
) -> list[int]:
    """Each tie within a part stays open if the part is as whole and as safe without it.

    Conditions were tested with all of them closed.
    """
    one, other = owner[equipment.ends].T
    is_inner = (one == other) & (one >= 0)
    if any(condition.needs_every_link for condition in conditions_in(instance)):
        return np.flatnonzero(is_inner & (equipment.state == TIE)).tolist()
    is_inner &= np.isin(one, one[is_inner & (equipment.state == TIE)])
    if not is_inner.any():
        return []
    is_hub = (
        hubs(instance) == np.arange(len(owner)) if instance.spurs else np.ones(len(owner), bool)
    ).tolist()
    built = ([instance.index[end] for end in pair] for pair in solution.built)
    counts: dict[int, Counter[frozenset[int]]] = defaultdict(Counter)
    for u, v in [*equipment.ends[is_inner].tolist(), *built]:
        if owner[u] == owner[v]:
            counts[owner[u]][frozenset((u, v))] += 1
    needed = []
    for tie in np.flatnonzero(is_inner & (equipment.state == TIE))[::-1].tolist():
        part, link = counts[one[tie]], frozenset(equipment.ends[tie].tolist())
        part[link] -= 1
        mesh = {pair: count for pair, count in part.items() if all(is_hub[end] for end in pair)}
        if not (_survives(mesh, instance.survive) if link in mesh else part[link]):
            part[link] += 1
            needed.append(tie)
    return needed


def _survives(counts: dict[frozenset[int], int], failure: str) -> bool:
    graph = nx.empty_graph({node for link in counts for node in link})
    graph.add_edges_from(tuple(link) for link, count in counts.items() if count)
    if failure == "node":
        return bool(nx.is_biconnected(graph))
    return nx.is_connected(graph) and all(counts[frozenset(bridge)] > 1 for bridge in nx.bridges(graph))


def write_actions(actions: list[Action], path: PathLike) -> None:
    """The column of switches is there if any action has some."""
    header = "action", "from", "to", "element"
    if any(action.switches for action in actions):
        write_csv(
            path, [(*header, "switches"), *((*action, ", ".join(action.switches)) for action in actions)]
        )
    else:
        write_csv(path, [header, *actions])
