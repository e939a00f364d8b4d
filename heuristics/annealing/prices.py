"""What the annealer maximises: covered value, bent by prices that learn where the search is stuck."""

from typing import Any

import cython
import numpy as np

from biconpart.heuristics.annealing.assignment import Assignment
from biconpart.heuristics.parameters import AnnealingParameters

EXCESS_PENALTY = 0.012  # times the square of a part's excess
PRICE_DECAY = 0.022  # the share of each surcharge that a decay takes away
DECAY_NODES = 0.8  # moves between decays, for each node
FIRST_STRICTNESS, LEAST_STRICTNESS, MOST_STRICTNESS = 5.0, 0.4, 1e6
TIGHTENING, EASING = 1.07, 0.96  # of a part's strictness, at each move while it fails and while it passes


class Prices:
    """A `bonus` for covering a node, a `surcharge` on a part's excess and an `incentive` to fill it.

    Failing a condition has a price for each part too, its `strictness`. A megawatt of overload may take one
    of load to cure, or a hundred, so that price adapts until the part passes more often than not.
    """

    def __init__(self, state: Assignment, parameters: AnnealingParameters, typical_weight: float) -> None:
        self.state = state
        fields: Any = vars(parameters)  # compiled, this fills a C struct
        self.parameters: AnnealingParameters = fields
        self.scale = 1 / typical_weight
        self.value_scale = 1 / (state.rate * typical_weight)
        # With fine weights a tiny excess would cost nothing, yet it is as invalid as a large one.
        self.step = max(0.0, (1 - self.scale) / 2)
        self.bonus = np.zeros(len(state.owner))
        self.surcharge = np.zeros(len(state.roots))
        self.incentive = np.zeros(len(state.roots))
        self.strictness = np.full(len(state.roots), FIRST_STRICTNESS)

    def worth(self, node: int) -> float:
        return self.state.values[node] * self.value_scale + self.bonus[node]

    def penalty(self, part: int, load: int) -> float:
        over = (load - self.state.limits[part]) * self.scale
        if over > 0:
            over += self.step
            return over * (self.parameters.price + self.surcharge[part] + EXCESS_PENALTY * over)
        return over * (self.parameters.room_penalty * over - self.incentive[part])

    def cost_of_adding(self, part: int, weight: int) -> float:
        return self.penalty(part, self.state.load[part] + weight) - self.penalty(part, self.state.load[part])

    def gain(self) -> float:
        """What the move under way has gained so far."""
        gain = 0.0
        for position in range(self.state.moved.size):
            node = self.state.moved.items[position]
            if (self.state.owner[node] < 0) != (self.state.settled[node] < 0):
                gain += self.worth(node) if self.state.settled[node] < 0 else -self.worth(node)
        for position in range(self.state.touched.size):
            part = self.state.touched.items[position]
            gain += self.cost_of_adding(part, self.state.settled_load[part] - self.state.load[part])
        return gain

    def affords_failures(self, allowance: float) -> bool:
        """Whether the conditions cost the move under way at most that. Tests are dear, so it stops early."""
        for position in range(self.state.touched.size):
            part = self.state.touched.items[position]
            self.adapt_strictness(part)
            allowance += self.cost_of_failure(part, self.state.failure[part])
        for position in range(self.state.touched.size):
            if allowance < 0:
                break
            part = self.state.touched.items[position]
            most = allowance / self.strictness[part] / self.scale
            allowance -= self.cost_of_failure(part, self.state.measure(part, most))
        return allowance >= 0

    def adapt_strictness(self, part: int) -> None:
        if self.state.failure[part] > 0:
            self.strictness[part] = min(self.strictness[part] * TIGHTENING, MOST_STRICTNESS)
        else:
            self.strictness[part] = max(self.strictness[part] * EASING, LEAST_STRICTNESS)

    def cost_of_failure(self, part: int, failure: float) -> float:
        if failure == 0:
            return 0
        return self.strictness[part] * (failure * self.scale + self.step)

    def decay(self) -> int:
        """Let every price fall a little. Returns the number of moves until they should fall again."""
        keep = 1 - self.parameters.bonus_decay
        for node in range(len(self.bonus)):
            # The tiny term keeps long decay clear of subnormal numbers, which are slow.
            self.bonus[node] = self.bonus[node] * keep + 1e-30
        for part in range(len(self.incentive)):
            self.surcharge[part] = self.surcharge[part] * (1 - PRICE_DECAY) + 1e-30
            self.incentive[part] = self.incentive[part] * (1 - self.parameters.incentive_decay) + 1e-30
        defects = self.state.uncovered.size + self.state.overfull.size + self.state.underfull.size
        pause = self.parameters.decay_defects * defects + DECAY_NODES * len(self.bonus)
        return cython.cast(cython.longlong, pause)
