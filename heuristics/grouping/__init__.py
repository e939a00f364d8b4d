"""A start for full covers: nodes that must stay together are grouped, and the groups are partitioned."""
