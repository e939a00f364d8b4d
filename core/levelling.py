"""When a search or a proof has levelled off."""

import bisect
import math

LITTLE = 0.03  # of the gap


class History:
    """What a search or a proof has gained, by the work that it had done then, in any unit."""

    def __init__(self) -> None:
        self._gains = [(0.0, 0.0)]
        self._work = 0.0

    def note(self, work: float, gained: float) -> None:
        """Both count from its start."""
        self._work = work
        if gained > self._gains[-1][1]:
            self._gains.append((work, gained))

    def has_levelled_off(self, gap: float, expected_gain: float = 0.0) -> bool:
        """Whether the later half of its work has gained little of the `gap`, and no more is expected."""
        _, by_halfway = self._gains[bisect.bisect(self._gains, (self._work / 2, math.inf)) - 1]
        _, by_now = self._gains[-1]
        return max(by_now - by_halfway, expected_gain) <= LITTLE * gap
