"""When a run is late. The runner and the reports hold every method to this one rule."""

GRACE_SHARE, GRACE_SECONDS = 0.1, 0.02  # both are added to a time limit
SCALED = "scaled"  # the time limit that grows with the instance


def latest_end(time_limit: float) -> float:
    """The seconds after which a run is late.

    >>> latest_end(1), latest_end(60)
    (1.12, 66.02)
    """
    return time_limit + GRACE_SHARE * time_limit + GRACE_SECONDS


def took_more_cores(cpu_seconds: float, seconds: float, threads: float) -> bool:
    """Such a run counts as late. Where runs are not bound to cores, only this keeps them to their threads."""
    return cpu_seconds > threads * latest_end(seconds)


def scaled_limit(nodes: float) -> float:
    return max(1, nodes / 1000)


def lateness_in_words(seconds: float, time_limit: float, cpu_seconds: float, threads: float) -> str:
    if took_more_cores(cpu_seconds, seconds, threads):
        return (
            f"late: it took {cpu_seconds:.2f} s of processor time in {seconds:.2f} s, on {threads:g} core(s)"
        )
    return f"late: it took {seconds:.3f} s of a limit of {time_limit:g} s"
