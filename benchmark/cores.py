"""In the process of a run: gives it its cores, and measures what it and all that it starts take of them."""

import contextlib
import ctypes
import errno
import itertools
import os
import socket
import sys
import time

import psutil

SET_CHILD_SUBREAPER = 36  # of prctl
SEAT = "\0biconpart seat"

_seats: list[socket.socket] = []  # held until the process ends


def take_cores(count: int) -> list[int]:
    """Bind this process to cores that no other run on the machine has, or else to the least shared.

    Returns them, or none on a system where we bind nothing. Orphans of this process become its children, so
    that they are counted and ended with it.
    """
    if sys.platform != "linux":
        return []
    ctypes.CDLL(None).prctl(SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    allowed, present = sorted(os.sched_getaffinity(0)), psutil.Process().cpu_num()
    allowed.sort(key=lambda core: core < present)  # the scheduler has just put us on an idle one
    cores: list[int] = []
    for row in itertools.count():
        for core in allowed:
            if core not in cores and len(cores) < count and _takes_seat(core, row):
                cores.append(core)
        if len(cores) == min(count, len(allowed)):
            break
    for thread in psutil.Process().threads():
        os.sched_setaffinity(thread.id, cores)
    return cores


def _takes_seat(core: int, row: int) -> bool:
    """An abstract socket's name has one holder on the machine, needs no file, and is freed by a kill.

    So shards and Dask workers keep out of each other's way too. Nothing can connect to it.
    """
    seat = socket.socket(socket.AF_UNIX)
    try:
        seat.bind(f"{SEAT}: core {core}, row {row}")
    except OSError as error:
        seat.close()
        return error.errno != errno.EADDRINUSE
    _seats.append(seat)
    return True


class Meter:
    """Counts from the moment that it is made."""

    def __init__(self, cores: list[int]) -> None:
        self._cores = cores
        self._idle = self._idle_seconds()
        self._began = time.perf_counter()
        self.cpu_before = _own_cpu_seconds()

    def reading(self) -> dict[str, float]:
        """`starved_seconds` is what other work took of each of the cores, on average."""
        cpu = _own_cpu_seconds() - self.cpu_before
        reading = {"cpu_seconds": round(cpu, 4)}
        if self._cores:
            idle = self._idle_seconds() - self._idle
            starved = time.perf_counter() - self._began - (cpu + idle) / len(self._cores)
            reading["starved_seconds"] = round(max(starved, 0), 2)  # idle time is known to 10 ms
        return reading

    def _idle_seconds(self) -> float:
        times = psutil.cpu_times(percpu=True) if self._cores else []
        return sum(times[core].idle + times[core].iowait for core in self._cores if core < len(times))


def _own_cpu_seconds() -> float:
    times = os.times()
    waited_for = times.children_user + times.children_system
    return time.process_time() + waited_for + cpu_seconds(own_descendants())


def cpu_seconds(processes: list[psutil.Process]) -> float:
    """Theirs, and those of the children that they have waited for."""
    seconds = 0.0
    for process in processes:
        with contextlib.suppress(psutil.Error):
            times = process.cpu_times()
            seconds += times.user + times.system + times.children_user + times.children_system
    return seconds


def own_descendants() -> list[psutil.Process]:
    if sys.platform == "linux":  # most runs have none, and looking reads every process of the machine
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:
            return []
    return psutil.Process().children(recursive=True)


def kill(processes: list[psutil.Process]) -> None:
    """Those that have left the run's group would outlive it, and take the next run's core."""
    for process in processes:
        with contextlib.suppress(psutil.Error):
            process.kill()
