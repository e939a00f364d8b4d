"""When a run is late. The runner and the reports hold every method to this one rule."""

TOLERANCE = 0.1  # of the time limit
LEAST_TOLERANCE = 0.2  # seconds
SCALED = "scaled"  # the time limit that grows with the instance


def latest_end(time_limit: float) -> float:
    """The seconds after which a run is late.

    >>> latest_end(1), latest_end(60)
    (1.2, 66.0)
    """
    return time_limit + max(TOLERANCE * time_limit, LEAST_TOLERANCE)


def scaled_limit(nodes: float) -> float:
    return max(1, nodes / 1000)


def lateness_in_words(seconds: float, time_limit: float) -> str:
    return f"late: it took {seconds:.2f} s of a limit of {time_limit:g} s"
