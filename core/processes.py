"""A program that never outlives its caller, and takes with it whatever it has started."""

import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from typing import Any

if sys.platform == "win32":
    from biconpart.core.windows_job import SUSPENDED, Job

# Waits until the caller's end of its input closes, then kills the program's group. A thread in the program
# could not: a solver holds the interpreter lock, or is not ours at all.
GUARD = ["/bin/sh", "-c", 'read _; kill -s KILL -- "-$0" 2>/dev/null']


class Guard:
    """Kills the group that a process leads: when told to, or when this process dies. Not on Windows."""

    def __init__(self, leader: int) -> None:
        self._leader = leader
        self._shell = subprocess.Popen(
            [*GUARD, str(leader)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            start_new_session=True,
        )

    def kill_group(self) -> None:
        if self._shell.returncode is None:
            with contextlib.suppress(OSError):
                os.killpg(self._leader, signal.SIGKILL)
            self._shell.kill()
            self._shell.communicate()


class GuardedProcess(subprocess.Popen[bytes]):
    """It has a group of its own, so Ctrl-C is the caller's to handle."""

    if sys.platform == "win32":

        def __init__(self, command: Sequence[str], **how: Any) -> None:
            self._job = Job()
            super().__init__(command, creationflags=subprocess.CREATE_NEW_PROCESS_GROUP | SUSPENDED, **how)
            try:
                self._job.start(self._handle)
            except OSError:
                self.kill()
                raise

        def end(self) -> None:
            self._job.end()
            self.wait()

    else:

        def __init__(self, command: Sequence[str], **how: Any) -> None:
            super().__init__(command, start_new_session=True, **how)
            self._guard = Guard(self.pid)

        def end(self) -> None:
            self._guard.kill_group()
            self.wait()
