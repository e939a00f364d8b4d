"""What the checker finds."""

from dataclasses import dataclass

from biconpart.instances.instance import Label


@dataclass(frozen=True)
class Violation:
    """A broken rule: its short name, the root of the part, and the node at fault if there is one."""

    rule: str
    message: str
    root: Label = None
    node: Label = None

    def __str__(self) -> str:
        return self.message
