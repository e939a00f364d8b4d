"""One command at a time writes to a results folder, and a killed one keeps no other out."""

import contextlib
import errno
from collections.abc import Callable, Iterator
from pathlib import Path

from filelock import FileLock, SoftFileLease, Timeout

from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.own_files import LEASE, LOCK
from biconpart.instances.messages import note

NO_FLOCK = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)  # as on Lustre, and on NFS without its lock daemon
LEASE_SECONDS = 10


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[Callable[[], bool]]:
    """Yields a test of whether the lock is still held.

    The system frees a flock however its holder ends. Where there is none, the holder renews a lease, which
    any machine may take once it has stood still for LEASE_SECONDS.
    """
    with contextlib.ExitStack() as stack:
        lease = None
        try:
            folder.mkdir(parents=True, exist_ok=True)
            try:
                stack.enter_context(FileLock(folder / LOCK, timeout=0, fallback_to_soft=False))
            except OSError as error:
                if error.errno not in NO_FLOCK:
                    raise
                lease = _lease(folder / LEASE)
                stack.callback(lease.release)
        except Timeout as error:
            raise InputError(
                f"{folder} is in use by another command, which holds {error.lock_file}"
            ) from None
        except OSError as error:
            raise InputError(f"{folder}: cannot be written: {error.strerror}") from None
        yield lambda: lease is None or lease.compromise is None


def _lease(path: Path) -> SoftFileLease:
    lease = SoftFileLease(path, lease_duration=LEASE_SECONDS)
    try:
        lease.acquire(timeout=0.2)
    except Timeout:
        note(f"waiting {LEASE_SECONDS} s, to see whether the command that made {path} still runs")
        lease.acquire(timeout=1.2 * LEASE_SECONDS)
    return lease
