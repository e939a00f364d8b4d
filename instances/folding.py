"""The graph that a solver gets, where the rules make it differ from the user's."""

from collections import Counter
from decimal import Decimal
from functools import cached_property
from itertools import compress

import numpy as np

from biconpart.core.problem import FREE, Ints, Mask, grouped, ints
from biconpart.instances.amounts import Number, plain
from biconpart.instances.instance import Instance, Label
from biconpart.instances.solution import Solution
from biconpart.instances.spur_trees import judged_spurs
from biconpart.instances.spurs import hubs


class Folding:
    """Spurs are folded into the nodes that they hang from, which leaves `size` nodes.

    `image` gives each node's place among those, or FREE if no part may hold it. `heads` name the parts and
    `limits` bound them. `stranded` roots cannot carry what they feed, and become nodes without links.
    `offers` are the new links that could be of use, cheapest first.

    Under conditions, the spurs of the nodes that are `barred` fail them, and the others add `tails` of hops.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.image: Ints = np.arange(len(instance.nodes), dtype=np.int32)
        self.size, self.links, self.doubles = len(instance.nodes), instance.links, instance.doubles
        self.heads, self.limits = list(instance.roots), [instance.limit_of([root]) for root in instance.roots]
        self.stranded: list[Label] = []
        self.offers: list[tuple[Label, Label, Number]] = list(instance.new_links)
        self.offers_on_spurs = 0
        self.barred = ints(0)
        self.tails = ints(self.size)
        if instance.spurs:
            self._fold_spurs()
        self.offers = self._useful_offers()

    def place(self, node: Label) -> int:
        return int(self.image[self._instance.index[node]])

    def instance(self) -> Instance:
        """The same as an instance without spurs, for a user's method. A node bears a name of its group."""
        given, groups = self._instance, self._groups
        names, capacities = list(groups), None if given.capacities is None else list(map(plain, self.limits))
        return given.replace(
            nodes=names,
            edges=[(names[u], names[v]) for u, v in [*self.links.tolist(), *self.doubles.tolist()]],
            roots=self.heads or None,
            weights=[given.total_weight(group) for group in groups.values()],
            capacities=capacities,
            positions=None,
            values=given.values and [given.total_value(group) for group in groups.values()],
            new_links=[
                (names[self.place(one)], names[self.place(other)], cost) for one, other, cost in self.offers
            ],
            spurs=False,
            candidates=given.candidates and [node for node in given.candidates if node in groups],
        )

    def fold(self, solution: Solution) -> Solution:
        """A valid solution in the user's nodes, as one of `instance()`."""
        names = list(self._groups)

        def name_of(node: Label) -> Label:
            return names[self.place(node)]

        return Solution(
            {
                name_of(root): tuple(dict.fromkeys(map(name_of, nodes)))
                for root, nodes in solution.parts.items()
            },
            built=[(name_of(one), name_of(other)) for one, other in solution.built],
        )

    def unfold(self, solution: Solution) -> Solution:
        """A solution of `instance()`, in all the user's nodes. Its faults stay, for the checker to find."""
        groups = self._groups
        return Solution(
            {
                root: tuple(node for name in names for node in groups.get(name, [name]))
                for root, names in solution.parts.items()
            },
            built=[(self._hub_of(one), self._hub_of(other)) for one, other in solution.built],
        )

    def _hub_of(self, name: Label) -> Label:
        given = self._instance
        return given.nodes[self._hub[given.index[name]]] if name in given.index else name

    def _useful_offers(self) -> list[tuple[Label, Label, Number]]:
        """Two nodes have use for one circuit, or under the link rule for two."""
        if not self.offers:
            return []
        circuits = Counter(map(frozenset, [*self.links.tolist(), *self.doubles.tolist()]))
        most, useful = 2 if self._instance.survive == "link" else 1, []
        for one, other, cost in sorted(self.offers, key=lambda offer: offer[2]):
            ends = frozenset((self.place(one), self.place(other)))
            circuits[ends] += 1
            if circuits[ends] <= most:
                useful.append((one, other, cost))
        return useful

    @cached_property
    def _groups(self) -> dict[Label, list[Label]]:
        given = self._instance
        preferred = {self.place(node): node for node in given.candidates or self.heads}
        groups = ([given.nodes[node] for node in group.tolist()] for group in grouped(self.image, self.size))
        return {preferred.get(place, group[0]): group for place, group in enumerate(groups)}

    def _fold_spurs(self) -> None:
        instance, hub = self._instance, hubs(self._instance)
        is_hub, self._hub = hub == np.arange(len(hub)), hub
        feeders: dict[int, list[Label]] = {}
        for root in instance.roots:
            feeders.setdefault(int(hub[instance.index[root]]), []).append(root)
        fed = np.full(len(hub), FREE)
        fed[list(feeders)] = np.arange(len(feeders))
        limits: dict[Label, Decimal] = {}
        conditions = judged_spurs(instance, hub)
        for (centre, roots), group in zip(feeders.items(), grouped(fed[hub], len(feeders)), strict=True):
            weight = instance.exact_weight(instance.nodes[node] for node in group)
            if weight <= instance.limit_of(roots) and not conditions.fails[centre]:
                head = max(roots, key=lambda root: instance.limit_of([root]))
                limits[head] = min(
                    instance.limit_of(roots), max(weight, Decimal(conditions.most_load[centre]))
                )
            else:
                is_hub[centre] = False
                self.stranded += roots
                limits |= {root: instance.limit_of([root]) for root in roots}
        if self.offers:
            self._drop_offers_on_spurs(is_hub)
        self.heads = [root for root in instance.roots if root in limits]
        self.limits = [limits[root] for root in self.heads]
        self.image = np.where(is_hub, np.cumsum(is_hub) - 1, FREE).astype(np.int32)[hub]
        self.links, self.doubles = (
            self.image[ends[is_hub[ends].all(axis=1)]] for ends in (self.links, self.doubles)
        )
        self.size = int(is_hub.sum()) + len(self.stranded)
        self.image[[instance.index[root] for root in self.stranded]] = np.arange(is_hub.sum(), self.size)
        self.barred = self.image[is_hub & conditions.fails]
        self.tails = np.append(conditions.tails[is_hub], ints(len(self.stranded)))

    def _drop_offers_on_spurs(self, may_be_held: Mask) -> None:
        """A tree that hangs from nothing is all spur."""
        instance, hub = self._instance, self._hub
        is_hub = hub == np.arange(len(hub))
        is_meshed = np.isin(np.arange(len(hub)), instance.links[is_hub[instance.links].all(axis=1)])
        is_off_spurs = is_meshed | (is_hub & (np.bincount(hub, minlength=len(hub)) == 1))
        ends = np.array([(instance.index[one], instance.index[other]) for one, other, _ in self.offers])
        self.offers_on_spurs = int(np.count_nonzero(~is_off_spurs[ends].all(axis=1)))
        self.offers = list(compress(self.offers, (is_off_spurs & may_be_held)[ends].all(axis=1)))
