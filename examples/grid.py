"""Split a small power grid so that each plant feeds a ring that survives any one failure."""

from pathlib import Path

import biconpart
from biconpart.reports import plot

here = Path(__file__).parent
grid = biconpart.read_instance(here / "links.csv", nodes=here / "nodes.csv")
result = biconpart.solve(grid)

print(f"{result.objective} MW of {grid.total_weight(grid.nodes)} MW is fed twice over ({result.status})")
for plant, nodes in result.parts.items():
    print(f"{plant}: {', '.join(str(node) for node in nodes if node != plant)}")
for node, reason in biconpart.explain(grid, result).items():
    print(f"{node} is {reason}")
plot(grid, result, "grid.png")
