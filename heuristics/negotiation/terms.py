"""What differs between the kinds of negotiation. docs/search.md explains each setting."""

from dataclasses import dataclass, replace

import numpy as np

from biconpart.core.problem import Problem

DENSE = 4.5  # the mean degree from which a part can lose a node and stay whole


@dataclass(frozen=True)
class NegotiationParameters:
    """Amounts are in typical nodes. The last five are for the schedule of the whole search."""

    first_step: float  # of the prices
    last_step: float
    firmness: float  # the charge for overlap at the end
    lateness: float  # the power of the progress with which it rises
    effort: float  # nodes that a part may visit in a turn, for each member
    full_cover: bool = False  # prices may fall below 0
    patience: float = 0.03  # rounds before the first, times the gap then as a share of the bound
    first_length: float = 1.0  # in rounds
    share: float = 0.5  # of the search's work
    rounds_that_pay: float = 8  # after so many, another search gains more than a longer one
    covering_floor: float = 0.0  # the share of the turns that covering gets beyond that of any step


OPEN = NegotiationParameters(first_step=0.035, last_step=0.013, firmness=0.25, lateness=2, effort=3)
LOCAL = replace(OPEN, last_step=0.035, firmness=0.4)
# Covering seldom needs help there, and a team cannot share it.
DENSE_COVER = replace(OPEN, patience=0.2, rounds_that_pay=0.01, covering_floor=1)
FULL_COVER = NegotiationParameters(
    first_step=0.013,
    last_step=0.006,
    firmness=0.12,
    lateness=4,
    effort=8,
    full_cover=True,
    patience=0.01,
    first_length=6,
    share=0.8,
    rounds_that_pay=16,
)


def terms_for(problem: Problem, bound: int) -> NegotiationParameters:
    """A cover is full if every node is wanted, and the limits just hold them all."""
    is_all_wanted = bound == problem.values[problem.values > 0].sum()
    if not is_all_wanted or problem.limits.sum() > 1.02 * problem.weights.sum():
        return OPEN
    return DENSE_COVER if len(problem.adjacent) >= DENSE * np.count_nonzero(problem.degrees) else FULL_COVER
