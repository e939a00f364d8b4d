"""Cluster a wireless mesh around its gateways, so that no cluster hangs on one radio or gets too deep."""

import networkx as nx

import biconpart
from biconpart.reports import plot

radios = nx.random_geometric_graph(1000, radius=0.052, seed=4)
mesh = biconpart.Instance.from_networkx(radios, roots=range(24), max_size=40, max_hops=4)
result = biconpart.solve(mesh, time_limit=2)

print(result)
plot(mesh, result, "mesh.png")
