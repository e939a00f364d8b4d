"""Which steps the search may take. Each can be left out, to see what it is worth."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from biconpart.core.errors import OptionError
from biconpart.core.problem import Ints, Problem
from biconpart.heuristics.annealing.settings import (
    COOLING,
    COVERING,
    MENDING,
    NEVER,
    Settings,
    for_conditions,
)
from biconpart.heuristics.crossover import better, crossover


@dataclass(frozen=True)
class SearchPlan:
    covering: Settings = COVERING
    mending: Settings = MENDING
    cooling: Settings = COOLING
    negotiation: bool = True
    renegotiation: bool = True
    regrowth: bool = True
    multistart: bool = True
    combine: Callable[[Problem, Ints, Ints], Ints] = crossover
    floor: float = 0.04  # the share of the turns that a step gets without credit; renegotiation has its own
    effort: float = 1.0  # the length of a turn, and of a region's annealing

    def fitted_to(self, problem: Problem) -> "SearchPlan":
        """Ratings and hops make moves dearer, and annealing more useful."""
        if not problem.tests_parts:
            return self
        cooling = for_conditions(self.cooling)
        mending = replace(cooling, hot=self.mending.hot)
        return replace(self, covering=cooling, cooling=cooling, mending=mending, floor=0.6, effort=4)

    def without(self, feature: str) -> "SearchPlan":
        plans = {
            "negotiation": replace(self, negotiation=False),
            "renegotiation": replace(self, renegotiation=False),
            "regrowth": replace(self, regrowth=False),
            "multistart": replace(self, multistart=False),
            "crossover": replace(self, combine=better),
            "covering": replace(self, covering=self.cooling, mending=self.cooling),
            "cooling": replace(self, cooling=self.mending),
            "prices": self._with(bonus_step=0, price_step=0, hunger_step=0),
            "restarts": self._with(kick=NEVER),
        }
        if feature not in plans:
            raise OptionError(f"there is no feature {feature!r} to leave out; choose from {', '.join(plans)}")
        return plans[feature]

    def _with(self, **changes: float) -> "SearchPlan":
        modes: dict[str, Any] = {
            mode: replace(getattr(self, mode), **changes) for mode in ("covering", "mending", "cooling")
        }
        return replace(self, **modes)
