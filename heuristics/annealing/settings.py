"""What differs between the annealer's two modes. docs/search.md explains each setting."""

from dataclasses import dataclass, replace

NEVER = 1e12  # a threshold that is never reached


@dataclass(frozen=True)
class Settings:
    """One chain's behaviour. Gains and prices are in typical nodes: the mean weight counts 1."""

    hot: float  # the first temperature
    cold: float  # the last
    price: float  # of each unit of excess, at first
    last_price: float
    bonus_step: float  # what each pick of a defect adds to its price
    price_step: float
    hunger_step: float
    bonus_decay: float  # the share of a bonus that a decay takes away
    hunger_decay: float
    decay_defects: float  # moves between decays, for each defect
    focus: float  # the share of moves that start near a defect
    node_share: float  # uncovered nodes get at most this many times their share of those
    drop: float  # the chance that an overfull part releases the picked node
    visits: float  # nodes that an ear search may expand
    kick: float  # picks at one part, for each node of a typical part, before a local restart
    starving: float = 0.008  # times the square of a part's spare room
    refill: float = 1.0  # the chance that the nodes which a move drops are offered to the parts around them


# For graphs in which the bound can be met: excess is cheap, and prices do the work.
COVERING = Settings(
    hot=0.25,
    cold=0.25,
    price=0.1,
    last_price=0.1,
    bonus_step=0.12,
    price_step=0.017,
    hunger_step=0.035,
    bonus_decay=0.022,
    hunger_decay=0.011,
    decay_defects=84,
    focus=0.935,
    node_share=5,
    drop=0.003,
    visits=150,
    kick=35,
)

# The same for a few parts around an uncovered node, which must first be shaken loose.
MENDING = replace(COVERING, hot=0.55, cold=0.2)

# For graphs in which the bound cannot be met: excess costs about what it gains, and cooling does the work.
COOLING = Settings(
    hot=1.5,
    cold=0.2,
    price=1.4,
    last_price=0.97,
    bonus_step=0.004,
    price_step=0.0011,
    hunger_step=0.02,
    bonus_decay=0.06,
    hunger_decay=0.002,
    decay_defects=9,
    focus=0.62,
    node_share=NEVER,
    drop=0.055,
    visits=250,
    kick=NEVER,
)


def for_conditions(settings: Settings) -> Settings:
    """Where ratings or hops hold parts back, spare room and uncovered nodes say little of where to search."""
    return replace(
        settings,
        price=2.5,
        last_price=2.5,
        bonus_step=0,
        price_step=0,
        hunger_step=0,
        starving=0,
        drop=0.25,
        refill=0.4,
    )
