"""How a solver says no. The API turns these into the errors and warnings that users see."""


class OptionError(ValueError):
    """A method's option cannot be used. The message names the cause."""


class NoProofError(Exception):
    """An exact method can prove nothing here. The message says why."""


class TooLargeError(NoProofError):
    """An exact method gives up before it starts."""


class FalseBoundError(RuntimeError):
    """A bound is below a known solution or part. That is a fault in a prover, and never in the input."""
