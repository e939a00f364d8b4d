"""What branch and price decides on its way. No bound rests on any of it, so brute force would not notice."""

from types import SimpleNamespace

import numpy as np
import pytest

from biconpart import moved_roots, solve
from biconpart.core.limits import Limits
from biconpart.core.run import Run
from biconpart.exact.pricing.master.branching import Candidate, strongest
from biconpart.exact.pricing.master.node_bounding import _RestartRule
from biconpart.instances.units import Units


class TwoRoots:
    """Stands in for a Lagrangian, whose estimate falls by a given loss for each node denied to a root."""

    unit = 1.0
    prices = np.zeros(3)

    def __init__(self, losses):
        self.losses = np.array(losses)
        self.pricers = [SimpleNamespace(index=index, banned=np.zeros(3, bool)) for index in range(2)]

    def set_prices(self, prices):
        self.estimate = 100 - (self.losses * [pricer.banned for pricer in self.pricers]).sum()


def test_strong_branching_takes_the_node_that_lowers_the_bound_on_both_sides():
    lagrangian = TwoRoots([[9, 2, 1], [0, 2, 1]])
    subgradient = SimpleNamespace(step=lambda steps, length: lagrangian.prices)
    tried = [Candidate(node, 0) for node in range(3)]
    assert strongest(lagrangian, subgradient, (), tried) == Candidate(1, 0)


@pytest.mark.parametrize(("missed_profit", "goes_on"), [(0, True), (20, False)])
def test_slow_exact_pricing_starts_again_once_it_has_shown_that_the_prices_are_poor(missed_profit, goes_on):
    run = Run(Units(moved_roots(8, 10, seed=1001)).problem(), Limits(max_iterations=100))
    lagrangian = SimpleNamespace(run=run, pricers=[None], estimate=100, proved=150, work=10**7)
    rule = _RestartRule(lagrangian, earlier_work=0, last_work=0)
    assert rule.go_on()
    lagrangian.work, lagrangian.proved = 4 * 10**7, 149 + missed_profit
    lagrangian.estimate += missed_profit
    assert rule.go_on() == goes_on


def test_rounding_finds_a_far_better_solution_at_the_root_node_than_whole_columns_give():
    instance = moved_roots(25, 10, seed=1003)
    limits = {"method": "price", "cold": True, "threads": 1, "max_iterations": 100}
    rounded, whole = (
        solve(instance, pricing_branching_candidates=0, **limits, **options)
        for options in ({}, {"pricing_rounding_share": 0})
    )
    assert rounded.objective >= 0.98 * rounded.upper_bound > whole.objective
