"""Between the user's labels and decimals and a solver's indices and whole numbers."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal, localcontext
from functools import cache, cached_property
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biconpart.core.blocks import BlockSearch
from biconpart.core.conditions import Sites
from biconpart.core.excess.failing import rooted_in
from biconpart.core.excess.meter import ExcessMeter
from biconpart.core.problem import FREE, Ints, Longs, Mask, Problem, grouped, ints, longs
from biconpart.core.rules import Rule
from biconpart.instances.amounts import Number, as_written, exact_sum
from biconpart.instances.errors import InputError
from biconpart.instances.folding import Folding
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution
from biconpart.instances.solver_conditions import solver_conditions
from biconpart.instances.spur_trees import possible_sites
from biconpart.instances.variants import conditions_in

SIGNIFICANT_DIGITS = 15  # of the total weight; sums stay exact in doubles and far from overflow
TOLERANCE = 1e-4  # in units, of a bound from a solver that works in floating point
FINEST_LIMIT = 5 * 10**17  # in units; a few such numbers still add up within 64 bits


def _common_step(amounts: Sequence[Number]) -> tuple[Decimal, bool]:
    """The largest amount that divides all, or else the finest allowed; and whether it is the latter."""
    if not (total := exact_sum(amounts)):
        return Decimal(1), False
    finest = Decimal(1).scaleb(total.adjusted() + 1 - SIGNIFICANT_DIGITS)
    with localcontext(prec=500):
        counts = [as_written(amount) / finest for amount in set(amounts)]
        is_rounded = any(count % 1 for count in counts)
        return (finest if is_rounded else finest * math.gcd(*map(int, counts))), is_rounded


class Units:
    """Counts weight in multiples of `step`, and value and cost in multiples of `value_step`.

    Weights that need more than SIGNIFICANT_DIGITS are rounded up, so a part that fits in whole units fits in
    truth. `rounded` tells whether that happened. Such values are rounded up and costs down, so a bound holds.

    A problem has the nodes of `folding`, then one beside each double circuit, then one on each new link,
    then, if the solver chooses the roots, one for each part to rest on. Those added nodes weigh nothing.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance, self.folding = instance, Folding(instance)
        folding, choices = self.folding, len(instance.candidates or instance.nodes)
        first_offer = folding.size + len(folding.doubles)
        self._offered = first_offer + np.arange(len(folding.offers))
        self._resting = first_offer + len(self._offered) + np.arange(min(instance.parts or 0, choices))
        self._size = first_offer + len(self._offered) + len(self._resting)
        self.step, self.rounded = _common_step(instance.weights or ())
        self.value_step, self._values_rounded = self.step, self.rounded
        if instance.is_valued:
            total = instance.total_value(instance.nodes)
            # A link that costs more than all is worth is never built, and must not coarsen the step.
            self._costs = [cost if cost <= 2 * total else None for _, _, cost in folding.offers]
            costs = (cost for cost in self._costs if cost is not None)
            self.value_step, self._values_rounded = _common_step(
                [*map(instance.value, instance.nodes), *costs]
            )

    def problem(self) -> Problem:
        """The problem to solve: each of its solutions is valid for the instance."""
        return self._to_solve

    @cached_property
    def _to_solve(self) -> Problem:
        """One for all, so that what the search learns of the conditions also names the chosen roots."""
        return self._problem(ROUND_CEILING)

    def relaxation(self) -> Problem:
        """The problem with weights rounded down: each solution of the instance is valid for it."""
        return self._problem(ROUND_FLOOR)

    def finest_problems(self) -> list[Problem]:
        """The problem, or if weights are rounded, two with all the digits that a limit can hold.

        The first has them rounded up, and the second down. They serve only to tell what fits in one part.
        """
        problem, instance = self.relaxation(), self._instance
        if not self.rounded:
            return [problem]
        limits = self.folding.limits or [instance.limit_of([])] * len(self._resting)
        with localcontext(prec=500):
            step = Decimal(1).scaleb((max(*limits, self.step) * 10 / FINEST_LIMIT).adjusted())
            whole = np.array([int(limit / step) for limit in limits], np.int64)
            exact = [min(weight / step, Decimal(int(whole.max()) + 1)) for weight in self._exact_weights()]
        both = [math.ceil(weight) for weight in exact], [math.floor(weight) for weight in exact]
        return [replace(problem, weights=np.array(weights, np.int64), limits=whole) for weights in both]

    def amount(self, count: int) -> Decimal:
        """Of value."""
        with localcontext(prec=500):
            return count * self.value_step

    def at_most(self, bound: float) -> Decimal:
        """The highest objective that a bound allows, which may be a solver's tolerance too low."""
        if self._values_rounded:
            return as_written(bound)
        count = float(as_written(bound) / self.value_step)
        is_whole = math.isclose(count, round(count), rel_tol=1e-12, abs_tol=TOLERANCE)
        return self.amount(round(count) if is_whole else math.floor(count))

    def true_value(self, nodes: Mask) -> Decimal:
        return self._instance.exact_value(compress(self._instance.nodes, self.for_each_node(nodes, False)))

    def for_each_node(self, values: NDArray[Any], otherwise: object) -> NDArray[Any]:
        """`values` of a problem's nodes, for the user's nodes."""
        return np.append(values, np.array(otherwise, values.dtype))[self.folding.image]

    def owner(self, solution: Solution) -> Ints:
        instance, folding = self._instance, self.folding
        owner = ints(self._size, FREE)
        owner[self._resting[len(solution.parts) :]] = np.arange(len(solution.parts), len(self._resting))
        numbers = {folding.place(head): part for part, head in enumerate(folding.heads or solution.parts)}
        for root, nodes in solution.parts.items():
            owner[folding.image[[instance.index[node] for node in nodes]]] = numbers[folding.place(root)]
        one, other = owner[folding.doubles].T
        owner[folding.size + np.arange(len(one))] = np.where(one == other, one, FREE)
        unplaced = Counter(map(frozenset, solution.built))
        for node, (tail, head, _) in zip(
            self._offered.tolist(), folding.offers if unplaced else (), strict=False
        ):
            if unplaced[frozenset((tail, head))] and owner[folding.place(tail)] == owner[folding.place(head)]:
                unplaced[frozenset((tail, head))] -= 1
                owner[node] = owner[folding.place(tail)]
        return owner

    def without_needless_links(self, solution: Solution) -> Solution:
        """A valid solution, less the new links that it can do without. The dearest go first."""
        problem, owner = self.problem(), self.owner(solution)
        blocks = BlockSearch(problem.start, problem.adjacent, problem.weights, owner, problem.rule)
        sizes = np.bincount(owner[owner != FREE])
        for node in self._offered[owner[self._offered] != FREE][::-1].tolist():
            part, owner[node] = owner[node], FREE
            if len(blocks.heaviest(problem.adjacent[problem.start[node]])) == sizes[part] - 1:
                sizes[part] -= 1
            else:
                owner[node] = part
        return Solution(solution.parts, built=self.built(owner))

    def built(self, owner: Ints) -> list[tuple[Label, Label]]:
        return [offer[:2] for offer in compress(self.folding.offers, owner[self._offered] != FREE)]

    @property
    def offers(self) -> dict[int, tuple[Label, Label, Number]]:
        """By their nodes."""
        return dict(zip(self._offered.tolist(), self.folding.offers, strict=True))

    def paid_for(self, owner: Ints) -> list[int]:
        """The nodes of the new links that are built, and are not free."""
        costs = np.array([cost for _, _, cost in self.folding.offers], float)
        return self._offered[(owner[self._offered] != FREE) & (costs > 0)].tolist()

    def solution(self, owner: Ints) -> Solution:
        nodes, heads = self._instance.nodes, self.folding.heads
        parts = grouped(self.for_each_node(owner, FREE), len(heads) or len(self._resting))
        if not heads:
            parts = sorted((part for part in parts if len(part)), key=min)
            heads = (
                self._chosen_roots(parts)
                if self._sites is None
                else self._passing_roots(owner, parts, self._sites)
            )
        named = zip(heads, parts, strict=True)
        return Solution(
            {root: tuple(nodes[node] for node in part.tolist()) for root, part in named},
            built=self.built(owner),
        )

    def _is_candidate(self) -> Mask:
        instance = self._instance
        is_candidate = np.full(len(instance.nodes), instance.candidates is None)
        is_candidate[[instance.index[node] for node in instance.candidates or ()]] = True
        return is_candidate

    def _chosen_roots(self, parts: list[NDArray[np.intp]]) -> list[Label]:
        """Any candidate in a part would do. This takes the one with the most links that are no spurs."""
        instance = self._instance
        ends = self.folding.image[instance.links]
        meshed = instance.links[ends[:, 0] != ends[:, 1]]
        merit = (1 + np.bincount(meshed.ravel(), minlength=len(instance.nodes))) * self._is_candidate()
        return [instance.nodes[part[merit[part].argmax()]] for part in parts]

    def _passing_roots(self, owner: Ints, parts: list[NDArray[np.intp]], sites: Sites) -> list[Label]:
        """Under conditions a part must be named after the very node from which it passes."""
        problem, meter = self._for_roots
        roots, members = rooted_in(problem, owner, meter).roots, grouped(owner, len(problem.roots))
        heads = []
        for part in parts:
            number = owner[self.folding.image[part[0]]]
            root, others = roots[number], members[number][members[number] != roots[number]]
            meter.excess_of(np.append(root, others).astype(np.int32))
            heads.append(self._instance.nodes[sites.node[meter.site if len(others) else sites.start[root]]])
        return heads

    @cached_property
    def _for_roots(self) -> tuple[Problem, ExcessMeter]:
        problem = self.problem()
        return problem, ExcessMeter(problem)

    @cached_property
    def _sites(self) -> Sites | None:
        instance, folding = self._instance, self.folding
        if instance.parts is None or not conditions_in(instance):
            return None
        return possible_sites(instance, self._is_candidate(), folding.image, folding.size, float(self.step))

    def _problem(self, rounding: str) -> Problem:
        instance, folding = self._instance, self.folding

        @cache
        def count(value: Number | Decimal, rounding: str) -> int:
            return int((as_written(value) / self.step).to_integral_value(rounding))

        with localcontext(prec=500):
            own = 1 if instance.weights is None else [count(weight, rounding) for weight in instance.weights]
            weights = longs(self._size + 1)  # the extra last entry is the one that FREE picks
            np.add.at(weights, folding.image, own)
            weights, total = weights[:-1], int(weights[:-1].sum())
            given = folding.limits or [instance.limit_of([])] * len(self._resting)
            limits = [min(count(limit, ROUND_FLOOR), total) for limit in given]
        roots = [folding.place(head) for head in folding.heads] or self._resting
        links = folding.links
        if len(folding.doubles):
            beside = folding.size + np.arange(folding.doubles.size) // 2
            links = np.concatenate([links, np.column_stack([folding.doubles.ravel(), beside])])
        if folding.offers:
            ends = [folding.place(end) for offer in folding.offers for end in offer[:2]]
            links = np.concatenate([links, np.column_stack([ends, np.repeat(self._offered, 2)])])
        # Rounding must not push a root over a limit that it meets exactly.
        if self.rounded and instance.parts is not None:
            fits = np.array([weight <= given[0] for weight in self._exact_weights()])
            weights[fits] = np.minimum(weights[fits], limits[0])
        problem = Problem.from_links(links, weights, roots, np.maximum(limits, weights[roots]))
        candidates = None if instance.parts is None else self._fitting_candidates(weights, limits[0])
        values = self._values() if instance.is_valued else None
        conditions = (
            solver_conditions(instance, folding, problem, float(self.step), self._sites)
            if conditions_in(instance)
            else None
        )
        return replace(
            problem,
            rule=Rule(instance.survive),
            candidates=candidates,
            own_values=values,
            conditions=conditions,
        )

    def _values(self) -> Longs:
        instance, values = self._instance, longs(self._size + 1)
        with localcontext(prec=500):
            count = cache(lambda amount: math.ceil(as_written(amount) / self.value_step))
            np.add.at(values, self.folding.image, [count(instance.value(node)) for node in instance.nodes])
            never = -count(instance.exact_value(instance.nodes)) - 1
            values[self._offered] = [never if cost is None else count(-cost) for cost in self._costs]
        return values[:-1]

    def _exact_weights(self) -> list[Decimal]:
        instance = self._instance
        groups = grouped(self.folding.image, self._size)
        return [instance.exact_weight(instance.nodes[node] for node in group.tolist()) for group in groups]

    def _fitting_candidates(self, weights: Longs, limit: int) -> Mask:
        candidates = np.zeros(self._size, bool)
        candidates[self.folding.image[self._is_candidate()]] = True
        candidates &= weights <= limit
        if not candidates.any():
            what = "with its spurs " if self._instance.spurs else ""
            raise InputError(
                f"each possible root {what}weighs more than the maximum size, {self._instance.max_size}"
            )
        if self._sites is not None:
            candidates[: self.folding.size] &= np.diff(self._sites.start) > 0
            if not candidates.any():
                raise InputError("no possible root can carry its own spurs within the conditions")
        candidates[self._resting] = True
        return candidates
