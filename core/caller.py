"""Makes the calls of a user's conditions for one solve. They may be slow, raise, or not be thread-safe."""

import threading
import time
from collections.abc import Callable, Hashable
from typing import Any

from biconpart.core.limits import Limits

MEMORY = 16  # calls, over which their time is averaged


class Caller:
    """It makes one call at a time, and none that would leave the checker too little time for its own.

    It then ends the run. Once it `has_refused`, a part may fail unasked, and no proof may rest on that.
    `fixed_calls` are those that the checker makes for any solution. It makes one more for each root that has
    passed, up to `most_calls`. The thread that made the caller is never refused, as it needs true answers.
    """

    def __init__(self, fixed_calls: int, most_calls: int) -> None:
        self.seconds = 0.0  # of a call, lately
        self.has_refused = False
        self._fixed_calls, self._most_calls = fixed_calls, most_calls
        self._calls = 0
        self._passed: set[Hashable] = set()
        self._limits = Limits()
        self._error: BaseException | None = None
        self._own_thread = threading.get_ident()
        self._lock = threading.Lock()

    def heed(self, limits: Limits) -> None:
        self._limits = limits

    def call(self, function: Callable[[int, Any], float], root: int, nodes: Any) -> float | None:
        """The excess, or None if it is too late to ask."""
        with self._lock:
            began = time.perf_counter()
            if self._is_too_late(began) and threading.get_ident() != self._own_thread:
                self.has_refused = True
                self._limits.stop.set()
                return None
            excess = function(root, nodes)
            self._calls += 1
            self.seconds += (time.perf_counter() - began - self.seconds) / min(self._calls, MEMORY)
            if not excess:
                self._passed.add((function, root))
            return excess

    def fail(self, error: BaseException) -> None:
        """A kernel cannot raise. This ends the run, and keeps the first error for `raise_any_error`."""
        self._error = self._error or error
        self._limits.stop.set()

    def raise_any_error(self) -> None:
        if self._error:
            raise self._error

    def _is_too_late(self, now: float) -> bool:
        calls = 1 + self._fixed_calls + min(len(self._passed) + 1, self._most_calls)
        return self._limits.stop.is_set() or now + calls * self.seconds > self._limits.deadline
