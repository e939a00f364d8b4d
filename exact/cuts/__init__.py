"""The cut model, and its CP-SAT and PuLP back ends."""
