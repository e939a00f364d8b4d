"""Plan a pandapower network, and print each island's worst loading: as it stands, and after one outage.

    python examples/flow_check.py               # the distribution grid mv_oberrhein, with its ties
    python examples/flow_check.py texas.m 30    # a MATPOWER case and its 30 largest plants

It needs pandapower, and for a .m file matpowercaseframes. The flow is DC, so it says nothing of voltages.
"""

import itertools
import logging
import sys

import networkx as nx
import pandapower
import pandapower.networks
import pandapower.topology
from pandapower.converter.matpower import from_mpc

import biconpart

RATED = ("line", "trafo", "impedance")


def share_load(net, island, roots):
    """The island's plants share its load by their size, and all other generation is off."""
    for table in (net.gen, net.sgen):
        table.loc[table.bus.isin(island), "p_mw"] = 0.0
    loads = net.load[net.load.bus.isin(island) & net.load.in_service]
    sizes = [
        table.get("max_p_mw", table.bus * 0)[table.bus.isin(island & roots) & table.in_service].fillna(0)
        for table in (net.gen, net.sgen, net.ext_grid)
    ]
    total = sum(size.sum() for size in sizes)
    for table, size in zip((net.gen, net.sgen), sizes, strict=False):
        table.loc[size.index, "p_mw"] = size / total * (loads.p_mw * loads.scaling).sum()


def worst_loadings(net, branches):
    """Of each island's lines and transformers, in percent."""
    pandapower.rundcpp(net)
    loading = {table: net[f"res_{table}"].loading_percent.fillna(0) for table in ("line", "trafo")}
    # The converter makes an impedance of a transformer without a tap, with its rating for sn_mva.
    loading["impedance"] = 100 * net.res_impedance.p_from_mw.abs().fillna(0) / net.impedance.sn_mva
    return [max((loading[table][row] for table, row in own), default=0.0) for own in branches]


def check(net, instance):
    plan = biconpart.solve(instance)
    planned = biconpart.apply_plan(net, instance, plan)
    graph = pandapower.topology.create_nxgraph(planned)
    branches, outages = [], []
    for nodes in plan.parts.values():
        share_load(planned, set(nodes), set(instance.roots))
        island = graph.subgraph(nodes)
        bridges = set(map(frozenset, nx.bridges(island)))  # the links of spurs, whose loss no plan survives
        rated = [(u, v, key) for u, v, key in island.edges(keys=True) if key[0] in RATED]
        branches.append([key for _, _, key in rated])
        outages.append([key for u, v, key in rated if frozenset((u, v)) not in bridges])
    intact = after = worst_loadings(planned, branches)
    for lost in itertools.zip_longest(*outages):  # islands are apart, so one flow tries an outage in each
        for table, row in filter(None, lost):
            planned[table].at[row, "in_service"] = False
        after = list(map(max, after, worst_loadings(planned, branches)))
        for table, row in filter(None, lost):
            planned[table].at[row, "in_service"] = True
    print(f"{plan.objective:.1f} MW served\nroot      MW  as it stands  after one outage")
    for (root, nodes), before, worst in zip(plan.parts.items(), intact, after, strict=True):
        print(f"{root:<5} {instance.total_weight(nodes):6.1f} {before:12.0f}% {worst:16.0f}%")
    counts = (sum(loading > 100 for loading in loadings) for loadings in (intact, after))
    print(
        "Of {} islands, {} are overloaded as they stand and {} after one outage.".format(len(intact), *counts)
    )


if __name__ == "__main__":
    logging.getLogger("pandapower").setLevel(logging.ERROR)
    if len(sys.argv) == 3:
        net = from_mpc(sys.argv[1])
        terms = {"generators": int(sys.argv[2]), "capacities": "generation"}
    else:
        net, terms = pandapower.networks.mv_oberrhein(), {"ties": True, "max_size": 25}
    check(net, biconpart.read_instance(net, weights="load", spurs=True, **terms))
