"""Hands a plan to pandapower, for the power flow that we do not do."""

import copy
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.grids.pandapower import BRANCHES, is_pandapower
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import SolutionLike, as_solution
from biconpart.planning.switching import actions


def apply_plan(net: Any, instance: Instance, solution: SolutionLike) -> Any:
    """A copy of the pandapower network `net`, from which `instance` was read, with the solution applied.

    Switches are thrown, uncovered buses are out of service, and each root has a slack, which no other bus
    has. A branch that has no switch to open is taken out of service. Loads and other generators stay as they
    are.
    """
    if not is_pandapower(net):
        raise InputError(f"apply_plan needs a pandapower network, not a {type(net).__name__}")
    solution = as_solution(solution)
    todo, bus = actions(instance, solution), _buses(net, instance)
    if solution.built:
        raise InputError("new links have no impedance; add them to the network as lines, and solve that")
    net = copy.deepcopy(net)
    for action, _, other, element in todo:
        table, _, key = element.partition(" ")
        if (
            table not in (*BRANCHES, "switch", "trafo3w")
            or not key.isdecimal()
            or int(key) not in net[table].index
        ):
            raise InputError(
                f"the network has no {element or 'such links'}; read the instance from this network"
            )
        _switch(net, table, int(key), bus.get(other), closed=action == "close")
    covered = solution.covered
    net.bus["in_service"] = net.bus.index.isin([bus[node] for node in covered if node in bus])
    net.trafo3w["in_service"] &= net.trafo3w.index.isin(
        [int(str(node).split()[1]) for node in covered if node not in bus]
    )
    net.dcline["in_service"] = False  # a part counts on none
    _leave_out_what_is_on_dead_buses(net)
    _set_slacks(net, [bus[root] for root in instance.roots or solution.parts if root in bus])
    return net


def _buses(net: Any, instance: Instance) -> dict[Label, int]:
    """The bus of each node. Nodes come in the order of the buses, whatever labels they were given."""
    named = [node for node in instance.nodes if not str(node).startswith("trafo3w ")]
    for index in (net.bus.index[net.bus.in_service.astype(bool)], net.bus.index):
        if len(index) == len(named):
            return dict(zip(named, index.tolist(), strict=True))
    raise InputError("the instance has other nodes than the network has buses; read it from this network")


def _switch(net: Any, table: str, key: int, winding: int | None, closed: bool) -> None:
    import pandapower

    if table == "switch":
        net.switch.at[key, "closed"] = closed
        return
    letter = "t3" if table == "trafo3w" else BRANCHES[table][2]
    switches = (net.switch.et == letter) & (net.switch.element == key)
    if table == "trafo3w":
        switches &= net.switch.bus == winding
        if not switches.any() and not closed:
            pandapower.create_switch(net, winding, key, "t3", closed=False)
            return
    net.switch.loc[switches, "closed"] = closed
    if closed or not switches.any():
        net[table].at[key, "in_service"] = closed


def _leave_out_what_is_on_dead_buses(net: Any) -> None:
    """pandapower would keep a line to a dead bus charged from its other end."""
    live = net.bus.index[net.bus.in_service]
    for table, (one, other, _) in BRANCHES.items():
        if table in net:
            net[table]["in_service"] &= net[table][one].isin(live) & net[table][other].isin(live)


def _set_slacks(net: Any, roots: list[int]) -> None:
    import pandapower

    net.ext_grid["in_service"] &= net.ext_grid.bus.isin(roots)
    net.gen["slack"] = False
    for root in sorted(set(roots).difference(net.ext_grid.bus[net.ext_grid.in_service])):
        plants = net.gen.index[(net.gen.bus == root) & net.gen.in_service]
        if len(plants):
            net.gen.at[plants[0], "slack"] = True
        else:
            pandapower.create_ext_grid(net, root, name="root")
