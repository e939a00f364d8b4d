"""A worker that can be forked: each fork starts from its state, in a few milliseconds. For Linux only."""

import contextlib
import gc
import os
import socket
import threading
from typing import IO, Any

from biconpart.core.processes import Guard
from biconpart.core.worker import Process, Worker, WorkerError, answer_calls, pipes

PATIENCE = 600  # seconds, for what takes milliseconds on a machine that is not swapping
NEVER = threading.Event()


class ForkingWorker(Worker):
    """A fork has pipes of its own to the caller. Its ends of them are handed over on a socket, the hatch."""

    def __init__(self) -> None:
        super().__init__()
        self._hatch: socket.socket | None = None
        self._far_hatch = -1  # its other end's number, in the worker and in every fork of that

    def fork(self) -> "ForkingWorker":
        """This worker must have had a call, and must be closed after the fork."""
        assert self._hatch is not None
        fork = ForkingWorker()
        fork._hatch, far_hatch = socket.socketpair()
        fork._far_hatch = self._far_hatch
        far_requests, requests = os.pipe()
        answers, far_answers = os.pipe()
        with contextlib.ExitStack() as unless_it_starts:
            unless_it_starts.callback(fork.close)
            stdin = unless_it_starts.enter_context(open(requests, "wb"))
            stdout = unless_it_starts.enter_context(open(answers, "rb"))
            with far_hatch, open(far_requests, "rb"), open(far_answers, "wb"), contextlib.suppress(OSError):
                socket.send_fds(self._hatch, [b"."], [far_requests, far_answers, far_hatch.fileno()])
            pid = self.call(_fork, self._far_hatch, seconds=PATIENCE, stop=NEVER)
            fork._attach(_Fork(self, pid, stdin, stdout))
            unless_it_starts.pop_all()
        return fork

    def close(self) -> None:
        super().close()
        if self._hatch is not None:
            self._hatch.close()

    def _launch(self, **how: Any) -> Process:
        self._hatch, far_hatch = socket.socketpair()
        with far_hatch:
            self._far_hatch = far_hatch.fileno()
            return super()._launch(pass_fds=[self._far_hatch], **how)


class _Fork:
    def __init__(self, parent: Worker, pid: int, stdin: IO[bytes] | None, stdout: IO[bytes] | None) -> None:
        self._parent, self._guard = parent, Guard(pid)
        self.pid, self.stdin, self.stdout = pid, stdin, stdout
        self.returncode: int | None = None

    def end(self) -> None:
        """Only its parent can wait for it."""
        self._guard.kill_group()
        if self._parent.process is not None:
            with contextlib.suppress(WorkerError, TimeoutError):
                _, status = self._parent.call(os.waitpid, self.pid, 0, seconds=PATIENCE, stop=NEVER)
                self.returncode = os.waitstatus_to_exitcode(status)


def _fork(hatch: int) -> int:
    """In the worker. Returns once the fork leads a group of its own, which a guard can kill."""
    with socket.socket(fileno=os.dup(hatch)) as opened:
        _, handed, _, _ = socket.recv_fds(opened, 1, 3)
    waiting, has_a_group = os.pipe()
    gc.freeze()  # or the fork's first collection would copy every page
    pid = os.fork()
    if pid == 0:
        os.setsid()
        for new, old in zip(
            handed, (pipes["requests"].fileno(), pipes["answers"].fileno(), hatch), strict=True
        ):
            os.dup2(new, old, inheritable=False)
    for descriptor in (*handed, has_a_group):
        os.close(descriptor)
    os.read(waiting, 1)  # until both have closed the other end
    os.close(waiting)
    if pid == 0:
        answer_calls()
    return pid
