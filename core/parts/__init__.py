"""The search for one good part under prices on the nodes, which negotiation and pricing share."""
