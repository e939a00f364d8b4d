"""Hands a plan to pandapower, for voltages and all else that we leave to the field's own tools."""

import copy
import itertools
import math
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.grids.pandapower import BRANCHES, NOT_LINKS, is_pandapower
from biconpart.instances.formats.grids.pandapower_branches import shifts_phase
from biconpart.instances.formats.grids.pandapower_tables import of_object
from biconpart.instances.instance import Instance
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
    capacity. Loads and other generators stay as they are, but with `ratings` those generators are off and
    phase shifters stand at neutral, as in the plan's flow.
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
    if instance.ratings:
        _as_in_the_plans_flow(net, [match.bus[root] for root in instance.roots])
    _dispatch(net, instance, solution, match)
    return net


def _as_in_the_plans_flow(net: Any, roots: list[Any]) -> None:
    """Plants that are no roots are off, and phase shifters stand at neutral."""
    for plants in (net.gen, net.sgen):
        plants["in_service"] &= plants.bus.isin(roots)
    net.trafo["shift_degree"] = 0.0
    net.trafo3w[["shift_mv_degree", "shift_lv_degree"]] = 0.0
    for table, tap in itertools.product(("trafo", "trafo3w"), ("tap", "tap2")):
        for key, row in of_object(net, table).items():
            if shifts_phase(row, tap):
                net[table].at[key, f"{tap}_pos"] = net[table].at[key, f"{tap}_neutral"]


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


def _dispatch(net: Any, instance: Instance, solution: Solution, match: Match) -> None:
    roots = set(instance.roots or solution.parts)
    place = {bus: number for number, bus in enumerate(match.network.nodes)}
    loads, generation = match.network.attributes["load"], match.network.attributes["generation"]
    external = set(net.ext_grid.bus[net.ext_grid.in_service])
    net.ext_grid["in_service"] &= net.ext_grid.bus.isin([match.bus[root] for root in roots])
    net.gen["slack"] = False
    for nodes in solution.parts.values():
        load = sum(loads[place[match.bus[node]]] for node in nodes)
        capacities = {}
        for root in (node for node in nodes if node in roots and match.bus[node] in net.bus.index):
            bus = match.bus[root]
            is_by_limit = instance.capacities or instance.ratings
            size = float(instance.limit_of([root])) if is_by_limit else generation.get(place[bus], 0)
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
