"""How `auto` shares its threads and its time between the search and a proof, by the progress of each."""

import bisect
import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from biconpart.core.run import Run
from biconpart.heuristics.search import Search

ROUNDS_FOR_PRICES = 5  # of the search, after which a proof can start from what it has learnt
ROUNDS_ALONE = 20  # with one team, a proof waits for these and then for it to level off, ...
MOST_ROUNDS_ALONE = 40  # ... but no longer than this
TIME_BESIDE_THE_SEARCH = 2  # times the time so far must be left, for a proof to start before that
SHARE_ALONE = 0.75  # of the time left, for a proof while nothing searches
FAST = 0.2  # of the gap; a bound that promises to gain so much gets all threads
STALLED = 0.02  # of the gap
PATIENCE = 0.3  # of a proof's time, for which it may be stalled
NEARLY_PROVED = 0.01  # with a gap this small it is never given up, since its last step shows no progress
LEAST_SEARCH = 0.1  # of a proof's time, at its end, in which the search is never held back
TICK = 0.05  # seconds


class Sharing:
    """The first half of the search's teams go on beside the proof, and the others wait for its end."""

    def __init__(self, run: Run, search: Search, prove: Callable[[Run], None]) -> None:
        self._run = run
        self._search = search
        self._prove = prove
        self._beside = range(len(search.team_sizes) // 2)
        self._waiting = range(len(self._beside), len(search.team_sizes))
        self._began = time.perf_counter()
        self._may_search = threading.Event()
        self._proof_is_over = threading.Event()

    def go(self) -> None:
        run, search = self._run, self._search
        search.spend(until=self._is_time_to_prove)
        if run.finished:
            return
        run.hints = search.hints()
        proof = run.child(1 if self._beside else SHARE_ALONE)
        self._hand_out_threads(proof, to_the_search=True)
        with ThreadPoolExecutor(2, "biconpart auto") as helpers:
            others = [helpers.submit(self._watch, proof), helpers.submit(self._search_beside)]
            try:
                self._prove(proof)
                self._proof_is_over.set()
                search.spend(teams=self._waiting)
            except BaseException:
                run.give_up()
                raise
            finally:
                self._proof_is_over.set()
        for other in others:
            other.result()

    def _is_time_to_prove(self) -> bool:
        search, rounds = self._search, self._search.rounds_done
        has_time = self._run.seconds_left > TIME_BESIDE_THE_SEARCH * (time.perf_counter() - self._began)
        if self._beside and rounds >= ROUNDS_FOR_PRICES and has_time:
            return True
        has_enough = rounds >= MOST_ROUNDS_ALONE or (rounds >= ROUNDS_ALONE and search.has_levelled_off)
        return has_enough and self._run.seconds_left > time.perf_counter() - self._began

    def _search_beside(self) -> None:
        while self._beside and self._may_search.wait() and not self._run.finished:
            self._search.spend(until=lambda: not self._may_search.is_set(), teams=self._beside)

    def _watch(self, proof: Run) -> None:
        progress = _Progress(self._run)
        seconds = proof.seconds_left
        try:
            while not self._proof_is_over.wait(TICK):
                promise = progress.promise()
                if progress.stalled_for > PATIENCE * seconds:
                    proof.give_up()
                is_ending = proof.seconds_left < LEAST_SEARCH * seconds
                search_matters = is_ending or not self._search.has_levelled_off
                self._hand_out_threads(proof, to_the_search=search_matters or promise < FAST)
        finally:
            self._may_search.set()

    def _hand_out_threads(self, proof: Run, to_the_search: bool) -> None:
        searching = sum(self._search.team_sizes[team] for team in self._beside) if to_the_search else 0
        proof.use_threads(self._run.threads - searching)
        if to_the_search:
            self._may_search.set()
        else:
            self._may_search.clear()


class _Progress:
    """Of a run's bound, from now on."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._began = time.perf_counter()
        self._bounds = [(0.0, run.bound)]
        self._stalled_since = 0.0
        self.stalled_for = 0.0  # seconds

    def promise(self) -> float:
        """The share of the gap that it has gained in the later half of its time, or is expected to."""
        run, seconds = self._run, time.perf_counter() - self._began
        if run.bound < self._bounds[-1][1]:
            self._bounds.append((seconds, run.bound))
        _, halfway = self._bounds[bisect.bisect(self._bounds, (seconds / 2, math.inf)) - 1]
        gap = max(run.bound - run.value, 1)
        promise = max(halfway - run.bound, run.monitor.expected_gain) / gap
        if promise >= STALLED or gap <= NEARLY_PROVED * run.bound:
            self._stalled_since = seconds
        self.stalled_for = seconds - self._stalled_since
        return promise
