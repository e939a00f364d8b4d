"""Hands a plan to pandapower, for voltages and all else that we leave to the field's own tools."""

import copy
import math
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.grids.pandapower import (
    BRANCHES,
    LOADS,
    NOT_COUNTED,
    NOT_LINKS,
    is_pandapower,
)
from biconpart.instances.formats.grids.pandapower_branches import put_phase_shifters_at_neutral
from biconpart.instances.instance import Instance
from biconpart.instances.measures import MEGAWATT, factor, is_power
from biconpart.instances.solution import Solution, SolutionLike, as_solution
from biconpart.planning.matching import Match
from biconpart.planning.switching import actions

WINDINGS = ("hv_bus", "mv_bus", "lv_bus")
DC_TABLES = (*NOT_LINKS, "bus_dc", "source_dc", "load_dc")


def apply_plan(net: Any, instance: Instance, solution: SolutionLike) -> Any:
    """A copy of the pandapower network `net` with the solution applied.

    `instance` was read from that network, or from the MATPOWER case that it was converted from. Switches are
    thrown, and uncovered buses and all that is DC are out of service. A branch that has no switch to open is
    taken out of service. Each island has one slack, at a root, and its other roots share its load by
    capacity. Where the weights are loads, just those are left on: other generators and storage are off, and
    phase shifters stand at neutral, as in the plan's flow. Where nodes are counted, all that stays as it is.
    """
    if not is_pandapower(net):
        raise InputError(f"apply_plan needs a pandapower network, not a {type(net).__name__}")
    solution = as_solution(solution)
    todo = actions(instance, solution)
    if solution.built:
        raise InputError("new links have no impedance; add them to the network as lines, and solve that")
    match = Match(net, instance)
    net = copy.deepcopy(net)
    for action in todo:
        for element in match.elements(action):
            table, key = element.split()
            if table == "trafo3w":
                (bus,) = {match.bus[action.one], match.bus[action.other]} - {element}
                _switch_winding(net, int(key), bus, closed=action.action == "close")
            else:
                _switch(net, table, int(key), closed=action.action == "close")
    _leave_out_the_uncovered(net, {match.bus[node] for node in solution.covered})
    loads = dict(zip(match.network.nodes, match.network.node_columns["load"].cells, strict=True))
    if instance.ratings or is_power(instance.unit or ""):
        to_megawatts = float(factor(instance.unit or MEGAWATT, MEGAWATT) or 1)
        counted = {match.bus[node]: instance.weight(node) * to_megawatts for node in solution.covered}
        _leave_on_what_was_counted(
            net, [match.bus[root] for root in instance.roots or solution.parts], loads, counted
        )
        loads = counted
    _dispatch(net, instance, solution, match, loads)
    return net


def _leave_on_what_was_counted(
    net: Any, roots: list[Any], loads: dict[Any, float], counted: dict[Any, float]
) -> None:
    """A bus's load may not be the one that was counted: it may be negative, or come from a node table."""
    import pandapower

    for plants in (net.gen, net.sgen):
        plants["in_service"] &= plants.bus.isin(roots)
    for table in NOT_COUNTED:
        net[table]["in_service"] = False
    put_phase_shifters_at_neutral(net)
    differing = [
        bus
        for bus, load in counted.items()
        if bus in net.bus.index and not math.isclose(load, loads[bus], abs_tol=1e-6)
    ]
    for table, columns in LOADS.items():
        net[table].loc[net[table].bus.isin(differing), list(columns)] = 0.0
    for bus in differing:
        if counted[bus]:
            pandapower.create_load(net, bus, counted[bus], name="as planned")


def _switch(net: Any, table: str, key: int, closed: bool) -> None:
    if table == "switch":
        net.switch.at[key, "closed"] = closed
        return
    switches = (net.switch.et == BRANCHES[table][2]) & (net.switch.element == key)
    net.switch.loc[switches, "closed"] = closed
    if closed or not switches.any():
        net[table].at[key, "in_service"] = closed


def _switch_winding(net: Any, key: int, bus: int, closed: bool) -> None:
    import pandapower

    if closed and not net.trafo3w.at[key, "in_service"]:
        net.trafo3w.at[key, "in_service"] = True
        for winding in WINDINGS:  # each stays open unless the plan closes it too
            _switch_winding(net, key, net.trafo3w.at[key, winding], closed=False)
    switches = (net.switch.et == "t3") & (net.switch.element == key) & (net.switch.bus == bus)
    if switches.any():
        net.switch.loc[switches, "closed"] = closed
    elif not closed:
        pandapower.create_switch(net, bus, key, "t3", closed=False)


def _leave_out_the_uncovered(net: Any, covered: set[Any]) -> None:
    net.bus["in_service"] = [bus in covered for bus in net.bus.index]
    net.trafo3w["in_service"] &= net.trafo3w.index.isin(
        [key for key in net.trafo3w.index if f"trafo3w {key}" in covered]
    )
    live = net.bus.index[net.bus.in_service]
    # pandapower would keep a line to a dead bus charged from its other end.
    for table, (one, other, _) in BRANCHES.items():
        if table in net:
            net[table]["in_service"] &= net[table][one].isin(live) & net[table][other].isin(live)
    for table in DC_TABLES:  # a part counts on none, and they would join parts
        if table in net:
            net[table]["in_service"] = False


def _dispatch(
    net: Any, instance: Instance, solution: Solution, match: Match, loads: dict[Any, float]
) -> None:
    roots = set(instance.roots or solution.parts)
    generation = dict(zip(match.network.nodes, match.network.node_columns["generation"].cells, strict=True))
    external = set(net.ext_grid.bus[net.ext_grid.in_service])
    net.ext_grid["in_service"] &= net.ext_grid.bus.isin([match.bus[root] for root in roots])
    net.gen["slack"] = False
    for nodes in solution.parts.values():
        load = sum(loads[match.bus[node]] for node in nodes)
        capacities = {}
        for root in (node for node in nodes if node in roots and match.bus[node] in net.bus.index):
            bus = match.bus[root]
            is_by_limit = instance.capacities or instance.ratings or is_power(instance.unit or "")
            size = float(instance.limit_of([root])) if is_by_limit else generation[bus] or 0
            capacities[bus] = load if math.isinf(size) else size
        if not capacities:
            continue
        slack = max(capacities, key=lambda bus: (bus in external, capacities[bus]))
        _make_slack(net, slack)
        total = sum(capacities.values()) or 1
        for bus in capacities.keys() - {slack}:
            _set_power(net, bus, load * capacities[bus] / total)


def _make_slack(net: Any, bus: int) -> None:
    import pandapower

    grids, plants = _in_service_at(net.ext_grid, bus), _in_service_at(net.gen, bus)
    if len(grids):
        net.ext_grid.loc[grids[1:], "in_service"] = False
    elif len(plants):
        net.gen.at[plants[0], "slack"] = True
    else:
        pandapower.create_ext_grid(net, bus, name="root")


def _set_power(net: Any, bus: int, megawatts: float) -> None:
    """Its generators share that evenly. An external grid, which would be a second slack, becomes one."""
    import pandapower

    grids = _in_service_at(net.ext_grid, bus)
    net.ext_grid.loc[grids, "in_service"] = False
    if not len(_in_service_at(net.gen, bus)) and not len(_in_service_at(net.sgen, bus)):
        voltage = net.ext_grid.at[grids[0], "vm_pu"] if len(grids) else 1.0
        pandapower.create_gen(net, bus, 0.0, vm_pu=voltage, name="root")
    plants = [(table, _in_service_at(table, bus)) for table in (net.gen, net.sgen)]
    count = sum(len(rows) for _, rows in plants)
    for table, rows in plants:
        table.loc[rows, "p_mw"] = megawatts / count
        table.loc[rows, "scaling"] = 1.0


def _in_service_at(table: Any, bus: int) -> Any:
    return table.index[(table.bus == bus) & table.in_service.astype(bool)]
