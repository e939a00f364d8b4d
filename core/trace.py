"""When a run's value and bound improved."""

import math
from typing import Generic, TypeVar

T = TypeVar("T")

FIRST_SECONDS = 1e-3
RATIO = 1.05  # of the times of two neighbouring points, at least


class Trace(Generic[T]):
    """Of improvements within 5% of each other's time only the last is kept: under 500 in a year."""

    def __init__(self, began: float) -> None:
        self._began = began
        self._points: dict[int, tuple[float, T, T]] = {}

    def add(self, moment: float, value: T, bound: T) -> None:
        seconds = max(moment - self._began, 0)
        self._points[int(math.log(max(seconds / FIRST_SECONDS, 1), RATIO))] = (seconds, value, bound)

    def points(self) -> list[tuple[float, T, T]]:
        """Seconds, value and bound, in order of time."""
        return list(self._points.copy().values())
