"""What steers the move that makes a new shape of a part. draft.pxd has the same fields."""

from dataclasses import dataclass

from biconpart.core.parameters import within


@dataclass(frozen=True)
class ShapingParameters:
    afresh: float = within(0.15, 0, 1)  # the share of moves that start from the bare root
    focus: float = within(0.5, 0, 1)  # the share that lose a shared member, if there is one

    # The way out to the far node of a first cycle
    visits: float = within(3.2, 0.1, 100)  # the most nodes to visit, for each that the part may hold
    reach: float = within(0.55, 0.1, 1)  # the share of the room that it may use, on average
    length_bonus: float = within(0.3, 0, 10)  # what its weight counts in the choice of the far node
    cycle_noise: float = within(0.6, 0, 20)  # the most that is added to a toll at random

    # Ears
    ear_noise: float = within(0.22, 0, 20)
    foresight: float = within(5.0, 1, 100)  # paths of so many nodes, at the best ear's rate, are looked at
    patience: float = within(2.4, 0, 100)  # visits without an ear, for each member
    deepest_loss: float = within(4.0, 0.1, 100)  # dear ears may lead to cheap ones, but not after this much


DEFAULTS = ShapingParameters()
