"""What a solve has counted, and where its time has gone. All runs of one solve share a monitor."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

OTHER = "other"  # the phase of all that has none of its own


class Monitor:
    """`on_phase` is called whenever a phase begins. Any thread may read a monitor.

    `open_roots` are the parts whose exact pricing is not done, the loosest first. `branching_gain` is how far
    the bound has fallen after the root nodes of the searches. `expected_gain` is how far pricing expects to
    lower it in the time left.
    """

    def __init__(self) -> None:
        self.on_phase: Callable[[], None] = lambda: None
        self.open_roots: tuple[int, ...] = ()
        self.branching_gain = 0
        self.expected_gain = 0.0
        self._counts: dict[str, int] = {}
        self._seconds: dict[str, float] = {}
        self._phases: list[str] = []  # each within the last
        self._since = time.perf_counter()
        self._timed_thread: int | None = None
        self._lock = threading.Lock()

    @property
    def current_phase(self) -> str | None:
        with self._lock:
            return self._phases[-1] if self._phases else None

    def counts(self) -> dict[str, int]:
        with self._lock:
            return dict(self._counts)

    def seconds(self) -> dict[str, float]:
        """Of each phase, without the phases within it."""
        with self._lock:
            self._charge_the_phase()
            return dict(self._seconds)

    def expect(self, *names: str) -> None:
        """Counts that a method has, though they may stay 0."""
        for name in names:
            self.add(name, 0)

    def add(self, name: str, count: int = 1) -> None:
        with self._lock:
            self._counts[name] = self._counts.get(name, 0) + count

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """Only the thread that began the first phase is timed, so the phases add up to the wall clock."""
        self._timed_thread = self._timed_thread or threading.get_ident()
        if threading.get_ident() != self._timed_thread:
            yield
            return
        with self._lock:
            self._charge_the_phase()
            self._phases.append(name)
        try:
            self.on_phase()
            yield
        finally:
            with self._lock:
                self._charge_the_phase()
                self._phases.pop()

    def _charge_the_phase(self) -> None:
        now = time.perf_counter()
        if self._phases:
            name = self._phases[-1]
            self._seconds[name] = self._seconds.get(name, 0.0) + now - self._since
        self._since = now
