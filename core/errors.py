"""How a solver says no. The API turns these into the errors and warnings that users see."""


class OptionError(ValueError):
    """A method's option cannot be used. The message names the cause."""


class TooLargeError(Exception):
    """An exact method gives up before it starts. The message says why."""
