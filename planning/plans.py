"""Plans that build links, by their cost and their value."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from biconpart.core.blocks import BlockSearch
from biconpart.core.problem import FREE, Ints
from biconpart.instances.amounts import Number, as_written, plain
from biconpart.instances.folding import Folding
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution
from biconpart.instances.units import Units

Offer = tuple[Label, Label, Number]

POINTS = 12  # that the shedding of one plan adds to the curve
FEW = 200  # sets of links
SMALL = 4_000  # nodes times offers


@dataclass(frozen=True)
class Plan:
    solution: Solution
    cost: Decimal
    value: Decimal


class Frontier:
    """The valid plans that no other beats in both cost and value, by rising cost."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._plans: list[Plan] = []

    def add(self, solution: Solution) -> Plan:
        plan = Plan(
            solution, self._instance.exact_cost(solution.built), self._instance.exact_value(solution.covered)
        )
        kept: list[Plan] = []
        for other in sorted([*self._plans, plan], key=lambda other: (other.cost, -other.value)):
            if not kept or other.value > kept[-1].value:
                kept.append(other)
        self._plans = kept
        return plan

    def has_plan_within(self, budget: Decimal) -> bool:
        return bool(self._plans) and self._plans[0].cost <= budget

    def within(self, budget: Decimal) -> Plan:
        return [plan for plan in self._plans if plan.cost <= budget][-1]

    def best_at(self, rate: Decimal, offering: Instance) -> Plan | None:
        """The most value less `rate` times cost, among the plans that `offering` has the links for."""
        offered = Counter(frozenset(offer[:2]) for offer in offering.new_links)
        possible = (plan for plan in self._plans if Counter(map(frozenset, plan.solution.built)) <= offered)
        return max(possible, key=lambda plan: plan.value - rate * plan.cost, default=None)

    def curve(self) -> tuple[tuple[Number, Number], ...]:
        return tuple((plain(plan.cost), plain(plan.value)) for plan in self._plans)


def few_choices(instance: Instance, budget: Decimal) -> list[list[Offer]]:
    """The sets of new links to which the budget allows no more, if they are few and the network is small."""
    offers = Folding(instance).offers
    costs = [as_written(cost) for _, _, cost in offers]

    def extensions(chosen: tuple[int, ...], left: Decimal) -> Iterator[tuple[tuple[int, ...], Decimal]]:
        yield chosen, left
        for number in range(chosen[-1] + 1 if chosen else 0, len(offers)):
            if costs[number] <= left:
                yield from extensions((*chosen, number), left - costs[number])

    if len(offers) > FEW or len(offers) * len(instance.nodes) > SMALL:
        return []
    sets = list(itertools.islice(extensions((), budget), SMALL + 1))
    full = [
        [offers[number] for number in chosen]
        for chosen, left in sets
        if all(cost > left or number in chosen for number, cost in enumerate(costs))
    ]
    return full if len(sets) <= SMALL and len(full) <= FEW else []


def shedding(instance: Instance, plan: Plan, budget: Decimal, hurried: bool) -> Iterator[Solution]:
    """Ever cheaper plans: each time the link goes whose loss takes the least value for its cost.

    The first within the budget is among them. If `hurried`, it is the only one.
    """
    is_over = plan.cost > budget
    if not plan.solution.built or (hurried and not is_over):
        return
    units = Units(instance)
    problem, owner = units.problem(), units.owner(plan.solution)
    root_of = {int(owner[place]): place for place in map(units.folding.place, plan.solution.parts)}
    blocks = BlockSearch(problem.start, problem.adjacent, problem.weights, owner, problem.rule)

    def fallen(link: int) -> Ints:
        part, owner[link] = owner[link], FREE
        kept = blocks.heaviest(root_of[part])
        owner[link] = part
        return np.setdiff1d(np.flatnonzero(owner == part), kept, assume_unique=True).astype(np.int32)

    def loss(link: int) -> float:
        values = problem.values[fallen(link)]
        return float(values[values > 0].sum() / max(-values[values < 0].sum(), 0.5))

    losses = {link: loss(link) for link in units.paid_for(owner)}
    stride = 1 + len(losses) // POINTS
    while losses and (is_over or not hurried):
        before, cheapest = len(losses), min(losses, key=losses.__getitem__)
        part = owner[cheapest]
        owner[fallen(cheapest)] = FREE
        losses = {
            link: loss(link) if owner[link] == part else ratio
            for link, ratio in losses.items()
            if owner[link] != FREE
        }
        was_over, is_over = is_over, is_over and instance.exact_cost(units.built(owner)) > budget
        if was_over != is_over or not losses or (not hurried and before // stride != len(losses) // stride):
            yield units.solution(owner)
