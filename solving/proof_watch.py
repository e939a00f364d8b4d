"""Gives a proof up once its bound has levelled off, so that the search gets the time."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from biconpart.core.levelling import History
from biconpart.core.run import Run

PATIENCE = 0.3  # the share of its time that a proof gets in any case
NEARLY_PROVED = 0.01  # with a gap this small it is never given up, since its last step shows no progress
TICK = 0.05  # seconds


@contextmanager
def given_up_if_level(proof: Run) -> Iterator[None]:
    is_over = threading.Event()
    watcher = threading.Thread(target=_watch, args=(proof, is_over), name="biconpart proof watch")
    watcher.start()
    try:
        yield
    finally:
        is_over.set()
        watcher.join()


def _watch(proof: Run, is_over: threading.Event) -> None:
    history = History()
    seconds, first_bound = proof.seconds_left, proof.bound
    while not is_over.wait(TICK):
        elapsed = seconds - proof.seconds_left
        history.note(elapsed, first_bound - proof.bound)
        may_give_up = elapsed > PATIENCE * seconds and proof.gap > NEARLY_PROVED * proof.bound
        if may_give_up and history.has_levelled_off(proof.gap, proof.monitor.expected_gain):
            proof.give_up()
