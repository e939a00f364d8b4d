"""Weights too fine to count exactly are rounded up, and a bound for those says nothing of the true ones."""

import warnings
from decimal import Decimal

import numpy as np

from biconpart.core.problem import FREE, Ints, Problem
from biconpart.exact.preprocessing.reduction import Reduction
from biconpart.instances.errors import InputWarning
from biconpart.instances.units import SIGNIFICANT_DIGITS, Units

WORK = 5_000_000  # arcs for the search for domains


def bound_before_rounding(units: Units) -> Decimal:
    """From preprocessing on weights rounded down, where each node may hide one more unit."""
    message = f"weights are rounded up to {SIGNIFICANT_DIGITS} digits of their total, which weakens the bound"
    warnings.warn(message, InputWarning, stacklevel=4)
    relaxed = units.relaxation()
    reduction = Reduction(relaxed, WORK)
    usable = reduction.expand(np.zeros(reduction.problem.size, np.int32)) != FREE
    return min(units.amount(reduction.bound + len(units.folding.image)), units.true_value(usable))


def parts_that_fit(problem: Problem, owner: Ints) -> Ints:
    """A part that fits only before its weights are rounded up starts from its root."""
    overfull = np.flatnonzero(problem.loads(owner) > problem.limits)
    return np.where(np.isin(owner, overfull), problem.roots_alone(), owner)
