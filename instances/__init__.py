"""Instances, solutions, the checker, generators and file formats. `biconpart` exports the public names."""
