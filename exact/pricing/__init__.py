"""Branch, cut and price for the set-packing model, whose columns are the valid parts of each root.

master/ finds prices for the nodes, and subproblem/ prices one root at them. That looks for good parts with
heuristic/, and proves bounds with dynamic_program/ or branch_and_cut/, whose linear programs lp/ solves.
docs/exact.md has the overview, and says why each step is valid.

A part's profit is its value less the prices that it pays: its reduced cost. Profits and prices are measured
in the mean value of a node. Work is counted in the time that it takes to scan one arc, and not by the clock.
"""
