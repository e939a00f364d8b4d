"""Plan islands within their ratings, and see what pandapower's AC flow makes of each.

    python examples/flow_check.py                       # the distribution grid mv_oberrhein, with its ties
    python examples/flow_check.py texas.m plan.json     # a plan of a MATPOWER case with its 30 largest plants

It needs pandapower, and for a .m file matpowercaseframes.
"""

import copy
import logging
import sys

import pandapower
import pandapower.networks
from pandapower.converter.matpower import from_mpc

import biconpart


def ac_flow(planned, buses):
    """Of one island, since a flow that fails in one would fail for all."""
    net = copy.deepcopy(planned)
    net.bus["in_service"] = net.bus.index.isin(buses)
    try:
        pandapower.runpp(net, init="dc", max_iteration=50)
    except pandapower.LoadflowNotConverged:
        return "no solution found"
    # The converter makes an impedance of a transformer without a tap, with its rating for sn_mva.
    apparent = (net.res_impedance.p_from_mw**2 + net.res_impedance.q_from_mvar**2) ** 0.5
    percentages = [net.res_line.loading_percent, net.res_trafo.loading_percent]
    percentages.append(100 * apparent / net.impedance.sn_mva)
    worst = max(percent for column in percentages for percent in column.dropna())
    return f"{worst:6.0f}%  {net.res_bus.vm_pu.min():.2f} to {net.res_bus.vm_pu.max():.2f}"


def report(net, instance, plan, first_bus=0):
    planned = biconpart.apply_plan(net, instance, plan)
    print("root      MW  DC intact  AC loading and voltages")
    for root, loading in biconpart.loadings(instance.replace(ratings="intact"), plan).items():
        nodes = plan.parts[root]
        ac = ac_flow(planned, [node - first_bus for node in nodes])
        print(f"{root:<5} {instance.total_weight(nodes):6.1f} {loading.percent:9.0f}% {ac}")


if __name__ == "__main__":
    logging.getLogger("pandapower").setLevel(logging.ERROR)
    terms = {"weights": "load", "spurs": True, "ratings": "intact"}
    if len(sys.argv) == 3:
        instance = biconpart.read_instance(sys.argv[1], generators=30, capacities="generation", **terms)
        report(from_mpc(sys.argv[1]), instance, biconpart.read_solution(sys.argv[2], instance), first_bus=1)
    else:
        net = pandapower.networks.mv_oberrhein()
        instance = biconpart.read_instance(net, max_size=25, ties=True, **terms)
        report(net, instance, biconpart.solve(instance))
