"""What the annealer maximises: covered value, bent by prices that learn where the search is stuck."""

from typing import Any

import cython
import numpy as np

from biconpart.heuristics.annealing.assignment import Assignment
from biconpart.heuristics.annealing.settings import Settings

CROWDING = 0.012  # times the square of a part's excess
STARVING = 0.008  # times the square of its spare room
PRICE_DECAY = 0.022  # the share of each surcharge that a decay takes away
DECAY_NODES = 0.8  # moves between decays, for each node


class Prices:
    """A `bonus` for covering a node, a `surcharge` on a part's excess and a `hunger` for its spare room."""

    def __init__(self, state: Assignment, settings: Settings, typical_weight: float) -> None:
        self.state = state
        fields: Any = vars(settings)  # compiled, this fills a C struct
        self.settings: Settings = fields
        self.scale = 1 / typical_weight
        self.value_scale = 1 / (state.rate * typical_weight)
        # With fine weights a tiny excess would cost nothing, yet it is as invalid as a large one.
        self.step = max(0.0, (1 - self.scale) / 2)
        self.base = settings.price
        self.bonus = np.zeros(len(state.owner))
        self.surcharge = np.zeros(len(state.roots))
        self.hunger = np.zeros(len(state.roots))

    def worth(self, node: int) -> float:
        return self.state.values[node] * self.value_scale + self.bonus[node]

    def penalty(self, part: int, load: int) -> float:
        over = (load - self.state.limits[part]) * self.scale
        if over > 0:
            over += self.step
            return over * (self.base + self.surcharge[part] + CROWDING * over)
        return over * (STARVING * over - self.hunger[part])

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

    def decay(self) -> int:
        """Let every price fall a little. Returns the number of moves until they should fall again."""
        keep = 1 - self.settings.bonus_decay
        for node in range(len(self.bonus)):
            # The tiny term keeps long decay clear of subnormal numbers, which are slow.
            self.bonus[node] = self.bonus[node] * keep + 1e-30
        for part in range(len(self.hunger)):
            self.surcharge[part] = self.surcharge[part] * (1 - PRICE_DECAY) + 1e-30
            self.hunger[part] = self.hunger[part] * (1 - self.settings.hunger_decay) + 1e-30
        defects = self.state.uncovered.size + self.state.overfull.size + self.state.underfull.size
        pause = self.settings.decay_defects * defects + DECAY_NODES * len(self.bonus)
        return cython.cast(cython.longlong, pause)
