"""A run's quality over time."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

Doubles = NDArray[np.float64]


class Curve:
    """A run's primal gap over time: 1 until its first solution, then the share of `target` that it lacks."""

    def __init__(self, seconds: ArrayLike, objectives: ArrayLike, target: float) -> None:
        values = np.asarray(objectives, float)
        self._seconds = np.append(0.0, seconds)
        self._gaps = np.append(1.0, np.maximum(target - values, 0) / (target or 1))

    def gap_at(self, seconds: ArrayLike) -> Doubles:
        return self._gaps[np.searchsorted(self._seconds, seconds, "right") - 1]

    def primal_integral(self, horizon: float) -> float:
        """The area under the gap up to `horizon` (Berthold, Operations Research Letters 41, 2013)."""
        return float(np.diff(np.minimum(self._seconds, horizon), append=horizon) @ self._gaps)

    def seconds_to(self, gap: float) -> float:
        """Infinite if it never came that near."""
        return float(self._seconds[self._gaps <= gap * (1 + 1e-12)].min(initial=math.inf))
