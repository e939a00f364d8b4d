"""The kinds of problem that the search tells apart, and the defaults of each."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from biconpart.core.errors import OptionError
from biconpart.core.run import Run
from biconpart.heuristics.parameters import NEVER, SearchParameters

DENSE = 4.5  # the mean degree from which a part can lose a node and stay whole
SLACK = 1.02  # in a full cover, the limits add up to at most this many times all weight

DEFAULTS = {
    "open": SearchParameters(),
    # Annealing seldom needs help here, and a team cannot share it.
    "dense cover": SearchParameters().with_options(
        {
            "schedule_opening": 0.2,
            "schedule_negotiation": 0.1,
            "schedule_turn": 0.2,
            "schedule_annealing": 4,
            "schedule_renegotiation": 0,
            "schedule_team_epochs": 0.01,
        }
    ),
    # Spare room must travel far, so one long negotiation does best, with prices below 0.
    "sparse cover": SearchParameters().with_options(
        {
            "schedule_opening": 0.03,
            "schedule_first_length": 6,
            "schedule_negotiation": 0.88,
            "schedule_annealing": 0,
            "schedule_renegotiation": 0,
            "schedule_team_epochs": 16,
            "annealing_bonus_step": 0.3,
            "annealing_visits": 80,
            "negotiation_step": 0.01,
            "negotiation_history_step": 0.35,
            "negotiation_clipped": 0.09,
            "negotiation_last_charge": 0.14,
            "negotiation_charge_power": 4,
            "negotiation_price_charge": 0,
            "negotiation_effort": 9,
            "negotiation_stages": 80,
            "negotiation_settling": 0.1,  # or a search that is stopped early would have little to show
            "shaping_afresh": 0.12,
            "shaping_visits": 4,
            "shaping_cycle_noise": 1.0,
            "shaping_ear_noise": 0.16,
            "shaping_foresight": 8,
            "shaping_patience": 1.6,
            "shaping_deepest_loss": 3,
        }
    ),
    # Moves are dear, and spare room and uncovered nodes say little of where to search.
    "conditions": SearchParameters().with_options(
        {
            "schedule_turn": 0.4,
            "schedule_annealing": 0.7,
            "schedule_regrowth": 1.4,
            "annealing_hot": 1.0,
            "annealing_cold": 0.2,
            "annealing_price": 2.5,
            "annealing_room_penalty": 0,
            "annealing_bonus_step": 0,
            "annealing_price_step": 0,
            "annealing_incentive_step": 0,
            "annealing_focus": 0.62,
            "annealing_drop": 0.25,
            "annealing_visits": 250,
            "annealing_refill": 0.4,
            "annealing_restart_after": NEVER,
            "regrowth_parts": 5,
            "regrowth_work": 5500,
        }
    ),
}

WITHOUT: dict[str, dict[str, Any]] = {
    "negotiation": {"schedule_negotiation": 0},
    "renegotiation": {"schedule_renegotiation": 0},
    "regrowth": {"schedule_regrowth": 0},
    "covering": {"schedule_annealing": 0},
    "crossover": {"negotiation_crossover": False},
    "prices": {"annealing_bonus_step": 0, "annealing_price_step": 0, "annealing_incentive_step": 0},
    "restarts": {"annealing_restart_after": NEVER},
}


def options_without(step: object) -> dict[str, Any]:
    if not isinstance(step, str) or step not in WITHOUT:
        raise OptionError(f"there is no step {step!r} to leave out; choose from {', '.join(WITHOUT)}")
    return WITHOUT[step]


def parameters_for(run: Run, options: Mapping[str, Any]) -> SearchParameters:
    return DEFAULTS[kind_of(run)].with_options(options)


def kind_of(run: Run) -> str:
    """In a cover, the bound counts on every node that has a value."""
    problem = run.problem
    if problem.tests_parts:
        return "conditions"
    if run.bound < problem.values[problem.values > 0].sum():
        return "open"
    if len(problem.adjacent) >= DENSE * np.count_nonzero(problem.degrees):
        return "dense cover"
    return "sparse cover" if problem.limits.sum() <= SLACK * problem.weights.sum() else "open"
