"""Pictures of networks and their parts."""
