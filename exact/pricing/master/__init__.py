"""The master problem: prices for the nodes, the bound that they give, cuts and branching."""
