"""What a solve shows of itself: the lines that it logs, and its statistics."""

import logging
import threading
from collections.abc import Callable

from biconpart.core.monitor import OTHER, Monitor
from biconpart.instances.formats.text.cells import printable
from biconpart.instances.instance import Label
from biconpart.instances.solution import Progress

LOGGER = logging.getLogger("biconpart")
FIRST_PAUSE = 1.0  # seconds between lines within known phases; it grows with the time spent
PAUSE_SHARE = 0.05
ROOTS_NAMED = 5


class Log:
    """A line when a phase first begins, and then one now and then. Two threads may ask for one."""

    def __init__(
        self, monitor: Monitor, progress: Callable[[], Progress], roots: Callable[[], list[Label]]
    ) -> None:
        self._monitor = monitor
        self._progress = progress
        self._roots = roots
        self._phases_seen: set[str | None] = {None, OTHER}
        self._due = FIRST_PAUSE
        self._is_over = False
        self._lock = threading.Lock()

    def write_if_due(self) -> None:
        if not LOGGER.isEnabledFor(logging.INFO):
            return
        with self._lock:
            phase = self._monitor.current_phase
            is_due = phase not in self._phases_seen or self._progress().seconds >= self._due
            if phase and is_due and not self._is_over:
                self._phases_seen.add(phase)
                self._write(phase)

    def end(self) -> None:
        with self._lock:
            self._is_over = True
            self._monitor.open_roots = ()
            if LOGGER.isEnabledFor(logging.INFO):
                self._write("end")
                spent = ", ".join(
                    f"{name} {seconds:.2f}" for name, seconds in self._monitor.seconds().items()
                )
                LOGGER.info("seconds by phase: %s", spent)

    def _write(self, phase: str) -> None:
        progress = self._progress()
        self._due = progress.seconds + max(FIRST_PAUSE, PAUSE_SHARE * progress.seconds)
        facts = [f"best {progress.objective}", f"bound {progress.upper_bound}"]
        facts += [f"{name} {count}" for name, count in self._monitor.counts().items()]
        if waiting := self._monitor.open_roots:
            roots = self._roots()
            named = " ".join(printable(roots[part]) for part in waiting[:ROOTS_NAMED])
            facts.append(f"{len(waiting)} root(s) open, the loosest: {named}")
        LOGGER.info("%7.2f s  %-17s  %s", progress.seconds, phase, ", ".join(facts))


def phase_seconds(monitor: Monitor) -> dict[str, float]:
    """Under names such as seconds_exact_pricing."""
    return {
        f"seconds_{name.lower().replace(' ', '_')}": round(seconds, 4)
        for name, seconds in monitor.seconds().items()
    }
