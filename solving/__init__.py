"""One solve, from an instance to a checked result: the table of methods, and those that combine solvers."""
