"""The threads that work on one solution."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

Item = TypeVar("Item")


class Team:
    """The calling thread and `size` - 1 helpers, which end when the team is dropped."""

    def __init__(self, size: int = 1) -> None:
        self.size = size
        self._helpers = ThreadPoolExecutor(max(1, size - 1), "biconpart helper")

    def each(self, task: Callable[[Item], object], items: Sequence[Item]) -> None:
        """Do the task for all items side by side. The first is the calling thread's."""
        if len(items) == 1:
            task(items[0])
            return
        others = [self._helpers.submit(task, item) for item in items[1:]]
        try:
            task(items[0])
        finally:
            wait(others)
        for other in others:
            other.result()
