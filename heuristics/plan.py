"""Which steps the search may take. Each can be left out, to see what it is worth."""

from dataclasses import dataclass, replace

from biconpart.core.errors import OptionError
from biconpart.heuristics.annealing.settings import COOLING, COVERING, NEVER, Settings


@dataclass(frozen=True)
class Plan:
    covering: Settings = COVERING
    cooling: Settings = COOLING
    grouping: bool = True
    negotiation: bool = True
    regrowth: bool = True
    crossover: bool = True

    def without(self, feature: str) -> "Plan":
        plans = {
            "negotiation": replace(self, negotiation=False),
            "grouping": replace(self, grouping=False),
            "regrowth": replace(self, regrowth=False),
            "crossover": replace(self, crossover=False),
            "covering": replace(self, covering=self.cooling),
            "cooling": replace(self, cooling=self.covering),
            "prices": self._both(bonus_step=0, price_step=0, hunger_step=0),
            "restarts": self._both(kick=NEVER),
            "rerouting": self._both(reroute=0),
        }
        if feature not in plans:
            raise OptionError(f"there is no feature {feature!r} to leave out; choose from {', '.join(plans)}")
        return plans[feature]

    def _both(self, **changes: float) -> "Plan":
        return replace(
            self, covering=replace(self.covering, **changes), cooling=replace(self.cooling, **changes)
        )
