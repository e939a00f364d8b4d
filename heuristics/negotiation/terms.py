"""What differs between the kinds of negotiation. docs/search.md explains each setting."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Terms:
    """Amounts are in typical nodes."""

    first_step: float  # of the prices
    last_step: float
    firmness: float  # the charge for overlap at the end
    lateness: float  # the power of the progress with which it rises
    effort: float  # nodes that a part may visit in a turn, for each member
    full_cover: bool = False  # prices may fall below 0


OPEN = Terms(first_step=0.035, last_step=0.013, firmness=0.25, lateness=2, effort=3)
LOCAL = Terms(first_step=0.035, last_step=0.035, firmness=0.4, lateness=2, effort=3)
FULL_COVER = Terms(first_step=0.015, last_step=0.007, firmness=0.25, lateness=6, effort=10, full_cover=True)
