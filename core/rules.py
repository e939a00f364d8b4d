"""What a part must survive."""

from enum import Enum

import numpy as np
from numpy.typing import NDArray

LINKS_TO_SHARE = 4  # two paths with no link in common can meet only at a node with so many


class Rule(Enum):
    """A valid part is one that can be grown from its root by ears: paths with both ends on the part.

    The rules differ only in whether those ends may be one node. Graphs are simple under both: a double
    circuit comes as a link and a weightless node beside it.
    """

    NODE = "node"
    LINK = "link"

    @property
    def closed_ears(self) -> bool:
        """Whether an ear may end where it began, so that a part's cycles may meet in single nodes."""
        return self is Rule.LINK

    @property
    def ways(self) -> int:
        """The paths from the root to any member that a part must have with no node in common."""
        return 1 if self.closed_ears else 2

    def may_be_shared(self, degrees: NDArray[np.integer]) -> NDArray[np.bool_]:
        """Which nodes the two paths from the root to a member may both pass through."""
        return (degrees >= LINKS_TO_SHARE) & self.closed_ears
