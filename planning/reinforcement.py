"""`reinforce`: the most value with new links that cost at most a budget."""

import math
import time
import warnings
from collections.abc import Callable
from dataclasses import replace
from decimal import ROUND_FLOOR, Decimal, localcontext
from typing import Any

from biconpart.instances.amounts import Number, amount, as_written, plain, plain_bound
from biconpart.instances.checker import require_valid
from biconpart.instances.errors import InputError, InvalidSolutionError
from biconpart.instances.functions import Function, name_of
from biconpart.instances.instance import Instance
from biconpart.instances.reach import with_offers_within
from biconpart.instances.solution import Progress, Reinforcement, Result, Solution, SolutionLike, as_solution
from biconpart.instances.units import Units
from biconpart.planning.plans import Frontier, Offer, Plan, few_choices, shedding
from biconpart.solving.arguments import check_settings
from biconpart.solving.solve import solve

DEFAULT_SECONDS = 30
RATES = 3  # tried before the rest of the budget is spent
ROUNDS = 2  # of spending it
DIGITS = 4  # of a cost at some rate, below those of a typical value


def reinforce(
    instance: Instance,
    budget: Number,
    *,
    new_links: list[Offer] | None = None,
    reach: Number | None = None,
    method: str | Function = "auto",
    time_limit: float | None = None,
    max_iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    initial: SolutionLike | None = None,
    callback: Callable[[Progress], object] | None = None,
) -> Reinforcement:
    """Cover the most value with new links that cost at most `budget` in all, in any unit.

    The links are the instance's, or `new_links`, and those between nodes at most `reach` apart, which cost
    their length. The other arguments are those of `solve`; `max_iterations` is for each of its runs.

    >>> path = Instance("rab", ["ra", "ab"], ["r"], 3, new_links=[("b", "r", 500)])
    >>> plan = reinforce(path, budget=800)
    >>> plan.objective, plan.built, plan.cost, plan.status
    (3, [('b', 'r')], 500, 'optimal')
    """
    check_settings(time_limit, max_iterations, seed, threads)
    if not isinstance(instance, Instance):
        raise InputError(f"reinforce needs an Instance, not a {type(instance).__name__}; see read_instance")
    if new_links is not None:
        instance = instance.replace(new_links=new_links)
    if reach is not None:
        instance = with_offers_within(instance, reach)
    if not instance.new_links and new_links is None and reach is None:
        raise InputError("there are no links to choose from; give --new-links FILE or --reach D")
    if time_limit is None and max_iterations is None:
        time_limit = max(DEFAULT_SECONDS, 3 * len(instance.nodes) / 1000)
    settings = {"method": method, "max_iterations": max_iterations, "seed": seed, "threads": threads}
    search = _Search(instance, amount("the budget", budget), time_limit or math.inf, settings, callback)
    if initial is not None:
        require_valid(instance, as_solution(initial), "the initial solution")
        search.frontier.add(as_solution(initial))
    try:
        search.run()
    except _StoppedError:
        return search.result(interrupted=False)
    except KeyboardInterrupt:
        if not search.frontier.has_plan_within(search.budget):
            raise
        return search.result(interrupted=True)
    return search.result(interrupted=False)


def _exact_bound(instance: Instance, result: Result) -> Decimal:
    """An optimum is shown as the nearest binary fraction, which may lie below it. Other bounds never do."""
    if result.status == "optimal":
        return instance.exact_objective(result.covered, result.built)
    return as_written(result.upper_bound)


class _StoppedError(Exception):
    """The time is up, the plan is proved, or the caller has had enough."""


class _Search:
    """At a rate λ, a link costs λ × its cost in value. That bound, plus λ × budget, bounds the cover."""

    def __init__(
        self,
        instance: Instance,
        budget: Number,
        seconds: float,
        settings: dict[str, Any],
        callback: Callable[[Progress], object] | None,
    ) -> None:
        self.began, self.instance, self.budget = time.perf_counter(), instance, as_written(budget)
        self.seconds, self.settings, self.callback = seconds, settings, callback
        self.offers = [offer for offer in instance.new_links if as_written(offer[2]) <= self.budget]
        self.frontier = Frontier(instance)
        self.total = self.bound = instance.exact_value(instance.nodes)
        step = Units(instance.replace(new_links=None)).value_step
        with localcontext(prec=500):
            is_common = all(
                as_written(value) % step == 0 for value in set(map(instance.value, instance.nodes))
            )
        self.step = step if is_common else None  # every cover is a multiple of it
        self.quantum = Decimal(1).scaleb(
            ((self.total or 1) / Decimal(len(instance.nodes))).adjusted() - DIGITS
        )
        self.trace: list[Progress] = []
        self.iterations, self.runs, self.is_unwanted = 0, 0, False

    def run(self) -> None:
        free, _ = self.solve(self.offers, Decimal(0), 0.04)
        bare, _ = self.solve([], Decimal(0), 0.04)
        if choices := few_choices(self.instance.replace(new_links=self.offers), self.budget):
            self.try_all(choices)
            return
        # At first a link is worth building if it brings a third of its share of all that there is to gain.
        gain = max(self.bound - bare.value, free.value - bare.value, self.quantum)
        rate, too_low, too_high = gain / (3 * self.budget or 1), Decimal(0), None
        for number in range(RATES):
            plan, _ = self.solve(self.offers, rate, 1 / (RATES + 1 - number))
            too_low, too_high = (rate, too_high) if plan.cost > self.budget else (too_low, rate)
            ratio = min(max(plan.cost / (self.budget or 1), Decimal("0.5")), Decimal(2))
            rate = (too_low * too_high).sqrt() if too_low and too_high else rate * ratio**2
        for number in range(ROUNDS):
            self.spend_the_rest(rate / 3**number, 1 / (ROUNDS - number))

    def spend_the_rest(self, rate: Decimal, share: float) -> None:
        """Keep the links of the best plan within the budget, and offer those that it can still afford."""
        best = self.frontier.within(self.budget)
        kept, left = set(map(frozenset, best.solution.built)), self.budget - best.cost
        offers: list[Offer] = [(one, other, 0) for one, other in best.solution.built]
        offers += [
            offer
            for offer in self.offers
            if frozenset(offer[:2]) not in kept and as_written(offer[2]) <= left
        ]
        self.solve(offers, rate, share, start=best)

    def try_all(self, choices: list[list[Offer]]) -> None:
        shares = (min(1, 2 / left) for left in range(len(choices), 0, -1))
        bounds = [
            self.solve(choice, Decimal(0), share)[1] for choice, share in zip(choices, shares, strict=True)
        ]
        self.bound = min(self.bound, max(bounds))

    def solve(
        self, offers: list[Offer], rate: Decimal, share: float, start: Plan | None = None
    ) -> tuple[Plan, Decimal]:
        """In `share` of the time that is left. Gives the plan, and the bound at that rate."""
        left = 0.97 * self.seconds - (time.perf_counter() - self.began)
        if self.runs and (
            left <= 0 or self.is_unwanted or self.frontier.within(self.budget).value >= self.bound
        ):
            raise _StoppedError
        priced = self.instance.replace(
            new_links=[(*offer[:2], self.at_rate(offer[2], rate)) for offer in offers]
        )
        start = start or self.frontier.best_at(rate, priced)
        with warnings.catch_warnings(action="ignore" if self.runs else None):
            result = solve(
                priced,
                time_limit=max(share * left, 0.01),
                initial=start.solution if start else None,
                callback=lambda _: self.report(),
                **self.settings | {"seed": self.settings["seed"] + self.runs},
            )
        self.runs, self.iterations = self.runs + 1, self.iterations + result.iterations
        exact_bound = _exact_bound(priced, result)
        if offers is self.offers:
            with localcontext(prec=500):
                bound = exact_bound + rate * self.budget
                self.bound = min(self.bound, bound // self.step * self.step if self.step else bound)
        plan = self.frontier.add(Solution(result.parts, built=result.built))
        is_over = result.interrupted or time.perf_counter() - self.began > 0.97 * self.seconds
        for solution in shedding(self.instance, plan, self.budget, hurried=is_over):
            self.frontier.add(solution)
        self.report()
        if result.interrupted:
            raise KeyboardInterrupt
        return plan, exact_bound

    def at_rate(self, cost: Number, rate: Decimal) -> Number:
        """Rounded down, which keeps the bound. No link need cost more than all is worth."""
        with localcontext(prec=500):
            return plain(min(rate * as_written(cost), self.total + 1).quantize(self.quantum, ROUND_FLOOR))

    def report(self) -> bool:
        if self.frontier.has_plan_within(self.budget):
            value = self.frontier.within(self.budget).value
            progress = Progress(
                plain(value), plain_bound(self.bound, value), time.perf_counter() - self.began
            )
            if not self.trace or replace(self.trace[-1], seconds=progress.seconds) != progress:
                self.trace.append(progress)
            self.is_unwanted |= self.callback is not None and self.callback(progress) is True
        return self.is_unwanted

    def result(self, interrupted: bool) -> Reinforcement:
        best = self.frontier.within(self.budget)
        solution = Units(self.instance).without_needless_links(best.solution)
        require_valid(self.instance, solution, "the plan", InvalidSolutionError)
        plan = self.frontier.add(solution)
        if plan.cost > self.budget or plan.value > self.bound:
            raise InvalidSolutionError("the plan is over its budget, or above its own bound")
        self.report()
        return Reinforcement(
            solution.parts,
            built=solution.built,
            objective=plain(plan.value),
            upper_bound=plain_bound(self.bound, plan.value),
            status="optimal" if plan.value == self.bound else "feasible",
            method=name_of(self.settings["method"]),
            seed=self.settings["seed"],
            seconds=time.perf_counter() - self.began,
            iterations=self.iterations,
            seconds_to_best=min(at.seconds for at in self.trace if at.objective == plain(plan.value)),
            interrupted=interrupted,
            trace=tuple(self.trace),
            budget=plain(self.budget),
            cost=plain(plan.cost),
            curve=self.frontier.curve(),
        )
