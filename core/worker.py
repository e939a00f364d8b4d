"""Calls functions in a process of their own, which can crash, hang or be killed without harm."""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import IO, Any, Protocol, TypeVar

from biconpart.core.processes import GuardedProcess

T = TypeVar("T")
# Idle BLAS threads spin, and would take time from other workers. The seed of the hash orders a set of texts.
ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
_CLOSED = object()
pipes: dict[str, IO[bytes]] = {}  # in a worker's process: "requests" and "answers"


class WorkerError(RuntimeError):
    """The function raised, or its process died."""


class Process(Protocol):
    pid: int
    stdin: IO[bytes] | None
    stdout: IO[bytes] | None
    returncode: Any

    def end(self) -> None:
        """Kill it with all that it started, and set `returncode`."""


class Worker:
    """Starts on first use and stays for later calls. Functions, arguments and results must pickle.

    A plain subprocess, unlike multiprocessing, needs no `__main__` guard in the user's script and
    can be started from a Dask worker.
    """

    def __init__(self, quiet: bool = False) -> None:
        """What a function prints goes to stderr, or if `quiet` nowhere."""
        self._quiet = quiet
        self.process: Process | None = None
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def call(
        self,
        function: Callable[..., T],
        *arguments: object,
        seconds: float,
        stop: threading.Event,
        on_news: Callable[[Any], None] = lambda news: None,
        on_timeout: Callable[[], None] = lambda: None,
    ) -> T:
        """Raises TimeoutError, and ends the process, once `seconds` have passed or `stop` is set.

        `on_news` gets whatever the function passes to `tell` on the way. `on_timeout` is called while the
        process is still there.
        """
        deadline = time.perf_counter() + seconds
        process = self.process or self._attach(self._launch())
        try:
            self._ask(process, function, arguments)
            while not stop.is_set() and time.perf_counter() < deadline:
                try:
                    answer = self._answers.get(timeout=0.05)
                except queue.Empty:
                    continue
                if answer is _CLOSED:
                    self.close()
                    raise WorkerError(f"the process died with exit status {process.returncode}")
                succeeded, value = answer
                if succeeded is None:
                    on_news(value)
                    continue
                if not succeeded:
                    raise WorkerError(value)
                return value
        except KeyboardInterrupt:  # its answer would be taken for that of the next call
            self.close()
            raise
        on_timeout()
        self.close()
        raise TimeoutError(f"no answer within {seconds:g} s")

    def close(self) -> None:
        if process := self.process:
            self.process = None
            process.end()
            with contextlib.suppress(OSError):
                assert process.stdin is not None
                process.stdin.close()

    def _ask(self, process: Process, function: Callable[..., Any], arguments: tuple[object, ...]) -> None:
        assert process.stdin is not None
        with contextlib.suppress(OSError):  # a dead process shows in its answers
            pickle.dump(pickle.dumps((function, arguments)), process.stdin)
            process.stdin.flush()

    def _launch(self, **how: Any) -> Process:
        return GuardedProcess(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve({self._quiet})"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | ENVIRONMENT | {"PYTHONPATH": os.pathsep.join(sys.path)},
            **how,
        )

    def _attach(self, process: Process) -> Process:
        self.process = process
        self._answers = queue.SimpleQueue()
        threading.Thread(target=_receive, args=(process.stdout, self._answers), daemon=True).start()
        return process


def _receive(stream: IO[bytes], messages: "queue.SimpleQueue[Any]") -> None:
    with stream, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(stream))
    messages.put(_CLOSED)


def tell(news: object) -> None:
    """From a function in a worker, to its caller's `on_news`. What is told outlives the process."""
    if pipes:
        _send(pickle.dumps((None, news)))


def _send(message: bytes) -> None:
    try:
        pipes["answers"].write(message)
        pipes["answers"].flush()
    except OSError:
        os._exit(0)


def serve(quiet: bool) -> None:
    """The worker's side. It has no thread of its own, so it can be forked."""
    pipes["requests"] = os.fdopen(os.dup(0), "rb")
    pipes["answers"] = os.fdopen(os.dup(1), "wb")
    # What a function prints or reads must not touch the pipes.
    os.dup2(os.open(os.devnull, os.O_WRONLY) if quiet else 2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    answer_calls()


def answer_calls() -> None:
    """Never returns."""
    while True:
        try:
            request = pickle.load(pipes["requests"])
        except (EOFError, OSError, pickle.UnpicklingError):
            os._exit(0)
        try:
            function, arguments = pickle.loads(request)
            answer = pickle.dumps((True, function(*arguments)))
        except BaseException as error:  # sys.exit too, which would wait for the function's threads
            answer = pickle.dumps((False, f"{type(error).__name__}: {error}"))
        for stream in (sys.stdout, sys.stderr):  # it will be killed, and a fork would print it again
            with contextlib.suppress(OSError, ValueError):
                stream.flush()
        _send(answer)
