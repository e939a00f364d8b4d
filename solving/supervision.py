"""Runs a search in a thread, so that the caller stays free for progress, the deadline and Ctrl-C."""

import threading
import time
from collections.abc import Callable

import numpy as np

from biconpart.core.errors import FalseBoundError, NoProofError, OptionError
from biconpart.core.monitor import OTHER
from biconpart.core.problem import Ints
from biconpart.core.run import Run
from biconpart.exact.preprocessing.reduction import Reduction
from biconpart.instances.errors import InputError, InvalidSolutionError

Search = Callable[[Run], None]

TICK = 0.1  # seconds between reports
WORK_PER_SECOND = 5_000_000  # arcs that preprocessing may scan for each second of the limit: about 3%
MOST_WORK = 30_000_000


class Supervisor:
    """Preprocesses `whole`, then searches the reduced problem, or `whole` itself if not `reduce`."""

    def __init__(self, whole: Run, search: Search, reduce: bool) -> None:
        self._whole, self._search, self._reduce = whole, search, reduce
        self._stage: tuple[Run, Callable[[Ints], Ints]] = (whole, np.asarray)
        self._error: BaseException | None = None
        self._done = threading.Event()
        self.interrupted = False
        self.refusal: str | None = None

    @property
    def run(self) -> Run:
        """The run that holds the best value and bound."""
        return self._stage[0]

    def best(self) -> tuple[Ints, int]:
        """The best solution of the whole problem, and the best bound."""
        run, expand = self._stage
        with run.lock:
            owner, bound = run.owner, run.bound
        return expand(owner), bound

    def supervise(self, report: Callable[[], bool], hand_in_seconds: float) -> None:
        """Return when the search ends, time is up, `report` returns True, or Ctrl-C is pressed."""
        deadline, conditions = self._whole.limits.deadline, self._whole.problem.conditions
        if conditions:
            conditions.caller.heed(self._whole.limits)
        try:
            threading.Thread(target=self._work, name="biconpart search").start()
            while not self._done.wait(min(TICK, max(0, deadline - time.perf_counter()))):
                if time.perf_counter() >= deadline or report():
                    break
        except KeyboardInterrupt:
            self.interrupted = True
        finally:
            self._whole.limits.stop.set()
        # A search that is deep in a solver's own code is not waited for; it ends when it next looks up.
        self._done.wait(hand_in_seconds + (conditions.caller.seconds if conditions else 0))
        if conditions:
            conditions.caller.raise_any_error()
        if self._error:
            raise self._error

    def _work(self) -> None:
        whole = self._whole
        try:
            seconds = np.inf if whole.limits.must_repeat else whole.seconds_left
            with whole.monitor.phase("preprocessing"):
                reduction = Reduction(whole.problem, _preprocessing_work(seconds))
            whole.tighten(reduction.bound)
            if self._reduce:
                run = Run(reduction.problem, whole.limits, whole.seed, reduction.domains)
                run.offer(reduction.reduce(whole.owner))
                run.tighten(whole.bound)
                run.trace = whole.trace
                run.monitor = whole.monitor
                self._stage = (run, reduction.expand)
            with whole.monitor.phase(OTHER):
                self._search(self.run)
        except NoProofError as error:
            self.refusal = str(error)
        except OptionError as error:
            self._error = InputError(str(error))
        except FalseBoundError as error:
            self._error = InvalidSolutionError(f"{error}; this is a fault in biconpart, so please report it")
            self._error.__cause__ = error  # a report needs the place
        except BaseException as error:
            self._error = error
        finally:
            self._done.set()


def _preprocessing_work(seconds: float) -> int:
    return int(min(MOST_WORK, WORK_PER_SECOND * max(1, round(min(seconds, 1e6)))))
