"""An exact method of your own: `biconpart verify --methods my_model:solve`, run from this folder.

A part is biconnected just if its links can be directed so that they climb from the root, but for one that
returns to it, and each other node has a link in and a link out. The ranks are an st-numbering.
"""

import pulp

from biconpart import InputError, Instance, domains


def solve(instance: Instance, time_limit: float | None, report) -> None:
    if instance.rules:
        raise InputError("this model has given roots, and parts that survive the loss of a node")
    nodes, size = range(len(instance.nodes)), len(instance.nodes)
    roots = [instance.index[root] for root in instance.roots]
    weight = [instance.weight(node) for node in instance.nodes]
    links = instance.links.tolist()

    model = pulp.LpProblem("parts", pulp.LpMaximize)
    holds = {(r, v): model.add_variable(f"holds_{r}_{v}", cat="Binary") for r in roots for v in nodes}
    for root, domain in domains(instance).items():  # preprocessing, as biconpart's own models have it
        within = {instance.index[node] for node in domain}
        model += pulp.lpSum(holds[instance.index[root], v] for v in nodes if v not in within) == 0
    arcs = [(u, v) for link in links for u, v in (link, link[::-1])]
    used = {(u, v): model.add_variable(f"used_{u}_{v}", cat="Binary") for u, v in arcs}
    rank = [model.add_variable(f"rank_{v}", 0, size) for v in nodes]
    covered = [pulp.lpSum(holds[r, v] for r in roots) for v in nodes]

    model += pulp.lpSum(weight[v] * covered[v] for v in nodes)
    for r, limit in zip(roots, instance.limits, strict=True):
        model += holds[r, r] == 1
        model += pulp.lpSum(weight[v] * holds[r, v] for v in nodes) <= limit
    for u, v in links:
        model += used[u, v] + used[v, u] <= covered[u]
        for r in roots:
            model += used[u, v] + used[v, u] + holds[r, u] - holds[r, v] <= 1
    for u, v in arcs:
        if v not in roots:
            model += rank[u] + 1 <= rank[v] + (size + 1) * (1 - used[u, v])
    for v in nodes:
        model += covered[v] <= 1
        inward = pulp.lpSum(used[arc] for arc in arcs if arc[1] == v)
        if v in roots:
            model += inward <= 1
        else:
            model += inward >= covered[v]
            model += pulp.lpSum(used[arc] for arc in arcs if arc[0] == v) >= covered[v]

    model.solve(pulp.SCIP_PY(msg=False, timeLimit=time_limit))
    scip = model.solverModel  # PuLP itself gives no bound
    report(bound=scip.getDualbound(), nodes=scip.getNNodes())
    if scip.getNSols():
        label = instance.nodes
        report({label[r]: [label[v] for v in nodes if holds[r, v].value() > 0.5] for r in roots})


solve.kind = "exact"
