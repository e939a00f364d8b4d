"""The pricing subproblem of one root, and the choice of the engine that solves it."""
