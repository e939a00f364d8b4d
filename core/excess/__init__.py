"""Says by how much a part fails its conditions."""
