"""Parts overlap freely at first, and prices on the nodes settle who gets what."""
