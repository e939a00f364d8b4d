"""What a run may spend."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field


def never(value: int, bound: int) -> bool:
    return False


@dataclass(frozen=True)
class Limits:
    """Setting `stop` ends the run, and every run made from it. So does a value that `is_close_enough` to a
    bound.

    `deadline` is on `perf_counter`, as all our times are: on Windows `monotonic` may tick only every 16 ms.
    """

    deadline: float = math.inf
    max_iterations: int | None = None
    threads: int = 1
    stop: threading.Event = field(default_factory=threading.Event)
    is_close_enough: Callable[[int, int], bool] = never

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.deadline - time.perf_counter())

    @property
    def must_repeat(self) -> bool:
        """Under an iteration limit the same seed gives the same result, so the clock must steer nothing."""
        return self.max_iterations is not None
