"""Which steps the search may take. Each can be left out, to see what it is worth."""

from dataclasses import dataclass, replace

from biconpart.core.errors import OptionError
from biconpart.heuristics.annealing.settings import COOLING, COVERING, NEVER, Settings

RETIRED = ("crossover", "grouping", "rerouting")  # released names of steps that the search does not have


@dataclass(frozen=True)
class Plan:
    covering: Settings = COVERING
    cooling: Settings = COOLING
    negotiation: bool = True
    renegotiation: bool = True
    regrowth: bool = True

    def without(self, feature: str) -> "Plan":
        plans = {
            "negotiation": replace(self, negotiation=False),
            "renegotiation": replace(self, renegotiation=False),
            "regrowth": replace(self, regrowth=False),
            "covering": replace(self, covering=self.cooling),
            "cooling": replace(self, cooling=self.covering),
            "prices": self._both(bonus_step=0, price_step=0, hunger_step=0),
            "restarts": self._both(kick=NEVER),
        }
        if feature in RETIRED:
            return self
        if feature not in plans:
            raise OptionError(f"there is no feature {feature!r} to leave out; choose from {', '.join(plans)}")
        return plans[feature]

    def _both(self, **changes: float) -> "Plan":
        return replace(
            self, covering=replace(self.covering, **changes), cooling=replace(self.cooling, **changes)
        )
