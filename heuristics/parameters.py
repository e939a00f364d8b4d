"""All that an option can set of the search. kinds.py has the defaults that depend on the kind of graph.

Gains, prices and temperatures are in typical nodes: the mean weight counts 1. docs/search.md has the terms.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from biconpart.core.parameters import option_names, with_options, within
from biconpart.core.shaping.parameters import ShapingParameters

NEVER = 1e12  # a threshold that is never reached


@dataclass(frozen=True)
class ScheduleParameters:
    """Lengths are in epochs."""

    opening: float = within(0.01, 0, 100)  # its length, times the gap at its end as a share of the bound
    first_length: float = within(0.7, 0.01, 1000)  # of a negotiation
    growth: float = within(2.2, 1, 10)  # from one negotiation to the next
    negotiation: float = within(0.55, 0, 1)  # its share of all work
    turn: float = within(0.05, 0.001, 10)  # of a step
    annealing: float = within(0.02, 0, 1000)  # the steps share the turns in proportion to these three
    regrowth: float = within(0.3, 0, 1000)
    renegotiation: float = within(1.0, 0, 1000)
    least_epochs: float = within(20.0, 0, 1e6)  # before it can have levelled off
    team_epochs: float = within(8.0, 0.01, 1e6)  # threads join into teams, until each team can do so many
    proof: float = within(0.75, 0, 1)  # the share of the time left that `auto` gives a proof


@dataclass(frozen=True)
class AnnealingParameters:
    """annealing/prices.pxd has the same fields."""

    hot: float = within(0.25, 0.001, 100)  # the first temperature of a turn
    cold: float = within(0.25, 0.001, 100)  # the last
    price: float = within(0.1, 0, 100)  # of each unit of excess
    room_penalty: float = within(0.008, 0, 10)  # times the square of a part's spare room
    bonus_step: float = within(0.12, 0, 10)  # what each pick of a defect adds to its price
    price_step: float = within(0.017, 0, 10)
    incentive_step: float = within(0.035, 0, 10)
    bonus_decay: float = within(0.022, 0, 1)  # the share that a decay takes away
    incentive_decay: float = within(0.011, 0, 1)
    decay_defects: float = within(84.0, 1, 1e6)  # moves between decays, for each defect
    focus: float = within(0.935, 0, 1)  # the share of moves that start near a defect
    drop: float = within(0.003, 0, 1)  # the chance that an overfull part releases the picked node
    visits: float = within(150.0, 1, 1e6)  # nodes that the search for an ear may expand
    refill: float = within(1.0, 0, 1)  # the chance that dropped nodes are offered to the parts around them
    restart_after: float = within(35.0, 1, NEVER)  # picks at one part, for each node of a typical part


@dataclass(frozen=True)
class RegrowthParameters:
    parts: float = within(3.6, 0, 1000)  # a region has 2, and up to this many more
    work: float = within(1000.0, 1, 1e6)  # arcs for each of its nodes
    escalation: float = within(0.4, 0, 1)  # the power with which both grow while nothing improves


@dataclass(frozen=True)
class NegotiationParameters:
    step: float = within(0.033, 1e-4, 1)  # of the prices
    history_step: float = within(0.55, 0, 20)  # what each sweep of overlap adds to the pace of a price
    clipped: float = within(0.0, 0, 1)  # above 0, prices may fall below 0; see `Market`
    last_charge: float = within(0.24, 0, 10)  # for overlap; the first is 0
    charge_power: float = within(1.7, 0.1, 20)  # of the progress, with which it rises
    price_charge: float = within(0.8, 0, 10)  # the share of a node's price that the last charge takes in
    hot: float = within(0.26, 0.001, 100)  # the first temperature
    effort: float = within(4.5, 0.1, 1000)  # nodes that a part may visit in a turn, for each member
    memory: int = within(36, 2, 1000)  # shapes that a part remembers
    stages: int = within(50, 1, 10_000)  # at the end of each, the parts are looked at
    settling: float = within(0.4, 0, 1)  # the progress from which each stage gives a solution
    crossover: bool = True  # of those solutions; without it, the best of them is kept


@dataclass(frozen=True)
class RenegotiationParameters:
    parts: int = within(16, 5, 1000)  # a region has from 5 to this many
    work: float = within(3000.0, 1, 1e6)  # arcs for each of its nodes, on average
    first: float = within(0.35, 0, 0.9)  # the progress at which it starts, since its prices are known
    boost: float = within(8.0, 0, 100)  # the most that is added to the priority of the part in its middle
    noise: float = within(0.15, 0, 0.95)  # the most by which any part's priority differs from 1


@dataclass(frozen=True)
class SearchParameters:
    schedule: ScheduleParameters = field(default_factory=ScheduleParameters)
    annealing: AnnealingParameters = field(default_factory=AnnealingParameters)
    regrowth: RegrowthParameters = field(default_factory=RegrowthParameters)
    negotiation: NegotiationParameters = field(default_factory=NegotiationParameters)
    renegotiation: RenegotiationParameters = field(default_factory=RenegotiationParameters)
    shaping: ShapingParameters = field(default_factory=ShapingParameters)

    def with_options(self, options: Mapping[str, Any]) -> "SearchParameters":
        """Such as `negotiation_effort`. Raises OptionError for a value that is out of its range."""
        groups = {name: with_options(name, group, options) for name, group in vars(self).items()}
        return SearchParameters(**groups)


OPTIONS = tuple(
    option for group in fields(SearchParameters) for option in option_names(group.name, group.type)
)
