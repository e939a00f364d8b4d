"""What the checker finds."""

from collections.abc import Hashable
from dataclasses import dataclass


@dataclass(frozen=True)
class Violation:
    """A broken rule: its short name, the root of the part, and the node at fault if there is one."""

    rule: str
    message: str
    root: Hashable = None
    node: Hashable = None

    def __str__(self) -> str:
        return self.message
