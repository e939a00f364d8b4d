"""The annealer's settings, found by an evolution strategy on tuning seeds. docs/search.md explains each."""

from dataclasses import dataclass, replace

from biconpart.core.errors import OptionError

NEVER = 1e12  # a threshold that is never reached


@dataclass(frozen=True)
class Settings:
    """One chain's behaviour. Gains and prices are in typical nodes: the mean weight counts 1."""

    hot: float  # the first temperature
    cold: float  # the last
    price: float  # of each unit of excess, at first
    last_price: float
    crowding: float  # times the square of a part's excess
    starving: float  # times the square of its spare room
    bonus_step: float  # what each pick of a defect adds to its price
    price_step: float
    hunger_step: float
    bonus_decay: float  # the share of each price that a decay takes away
    price_decay: float
    hunger_decay: float
    decay_defects: float  # moves between decays, for each defect
    decay_nodes: float  # and for each node
    focus: float  # the share of moves that start near a defect
    focus_nodes: float  # the share of those that start near an uncovered node
    node_share: float  # but at most this many times their share of the defects
    walk: float  # the most steps away from an uncovered node
    steal: float  # the chance to skip the search for an ear of uncovered nodes alone
    toll: float  # the most extra steps that an ear search charges for another part's node
    drop: float  # the chance that an overfull part releases the picked node
    reroute: float  # the chance that a donor tries to win back its loss
    reroute_from: float  # the least loss, in nodes, for that
    visits: float  # nodes that an ear search may expand
    refill_visits: float
    refill_most: float  # a larger loss is not refilled
    kick: float  # picks at one part, for each node of a typical part, before a local restart
    kick_parts: float  # the most parts that it clears


# For graphs in which the bound can be met: excess is cheap, and prices do the work.
COVERING = Settings(
    hot=0.25,
    cold=0.25,
    price=0.1,
    last_price=0.1,
    crowding=0.012,
    starving=0.008,
    bonus_step=0.12,
    price_step=0.017,
    hunger_step=0.035,
    bonus_decay=0.022,
    price_decay=0.025,
    hunger_decay=0.011,
    decay_defects=84,
    decay_nodes=0.8,
    focus=0.935,
    focus_nodes=0.66,
    node_share=5,
    walk=1.7,
    steal=0.9,
    toll=4.8,
    drop=0.003,
    reroute=0.26,
    reroute_from=9,
    visits=150,
    refill_visits=20,
    refill_most=60,
    kick=60,
    kick_parts=15,
)

# For graphs in which it cannot: excess costs about what it gains, and the temperature does the work.
COOLING = Settings(
    hot=1.5,
    cold=0.2,
    price=1.4,
    last_price=0.97,
    crowding=0.012,
    starving=0.008,
    bonus_step=0.004,
    price_step=0.0011,
    hunger_step=0.02,
    bonus_decay=0.06,
    price_decay=0.013,
    hunger_decay=0.002,
    decay_defects=9,
    decay_nodes=0.75,
    focus=0.62,
    focus_nodes=0.68,
    node_share=NEVER,
    walk=3,
    steal=0.88,
    toll=6.5,
    drop=0.055,
    reroute=0.7,
    reroute_from=5.6,
    visits=250,
    refill_visits=11,
    refill_most=95,
    kick=NEVER,
    kick_parts=2,
)


@dataclass(frozen=True)
class Plan:
    """How the time is shared out. A round is `round_work` arc scans for each node."""

    covering: Settings = COVERING
    cooling: Settings = COOLING
    round_work: float = 10_000
    probe: float = 0.7  # rounds of covering that show what kind of graph this is
    near: float = 0.012  # covering that comes this near to the bound goes on
    first_covering: float = 6
    first_cooling: float = 2.5
    far_covering: float = 0.03  # rounds of covering for each of regrowth, far from the bound
    regrowth: bool = True
    region_parts: float = 6.5  # a region has 2 parts, and up to this many more
    region_walk: float = 8
    region_work: float = 1500  # arc scans for each node of a region
    region_covering: float = 0.1  # the share of regions that are searched by covering
    warm: float = 0.4  # the share that start from their parts and not from bare roots
    escalation: float = 0.4
    any_room: float = 0.1  # a part's promise is its share of spare room plus this
    no_room: float = 0.02  # the promise of a full part

    def without(self, feature: str) -> "Plan":
        """The plan with one feature off, for the ablation study."""
        plans = {
            "rerouting": self._both(reroute=0),
            "restarts": self._both(kick=NEVER),
            "prices": self._both(bonus_step=0, price_step=0, hunger_step=0),
            "covering": replace(self, covering=self.cooling),
            "cooling": replace(self, cooling=self.covering),
            "regrowth": replace(self, regrowth=False, first_cooling=NEVER),
        }
        if feature not in plans:
            raise OptionError(f"there is no feature {feature!r} to leave out; choose from {', '.join(plans)}")
        return plans[feature]

    def _both(self, **changes: float) -> "Plan":
        return replace(
            self, covering=replace(self.covering, **changes), cooling=replace(self.cooling, **changes)
        )
