"""What a plan leaves exposed, and what it changes for a network that is running."""

from collections import defaultdict
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.amounts import Number, as_written, plain
from biconpart.instances.equipment import LIVE, Equipment
from biconpart.instances.instance import Instance, Label
from biconpart.instances.links import component_of_each
from biconpart.instances.solution import Solution, owners
from biconpart.instances.spurs import stripped_spurs
from biconpart.planning.switching import Action


def load_on_one_supply_link(instance: Instance, solution: Solution) -> Number:
    """A root on a spur feeds its part over single links. This adds up the most that each part would lack
    after the loss of one of those, with its other roots at their limits.
    """
    roots, owner = set(instance.roots or solution.parts), owners(instance, solution)
    parts = list(solution.parts.values())
    loads = [instance.exact_weight(nodes) for nodes in parts]
    feeders = [roots.intersection(nodes) for nodes in parts]
    load_behind: dict[int, Decimal] = defaultdict(Decimal)
    roots_behind: dict[int, set[Label]] = defaultdict(set)
    worst = [Decimal(0)] * len(parts)
    for leaf, stem in stripped_spurs(instance) if instance.spurs else ():
        load_behind[leaf] += as_written(instance.weight(instance.nodes[leaf]))
        load_behind[stem] += load_behind[leaf]
        behind = roots_behind.pop(leaf, set()) | roots & {instance.nodes[leaf]}
        if behind and (part := owner[leaf]) >= 0 and owner[stem] == part:
            roots_behind[stem] |= behind
            supply = instance.limit_of(feeders[part] - behind) if feeders[part] - behind else 0
            worst[part] = max(worst[part], loads[part] - load_behind[leaf] - supply)
    return plain(sum(worst, Decimal(0)))


def load_cut_off(instance: Instance, solution: Solution) -> Number:
    """Of the nodes that have a live path to a root now, and that the plan leaves out."""
    piece = component_of_each(len(instance.nodes), _live_links(instance))
    fed = piece[[instance.index[root] for root in instance.roots or solution.parts]]
    is_lost = np.isin(piece, fed) & (owners(instance, solution) < 0)
    return instance.total_weight(instance.nodes[node] for node in np.flatnonzero(is_lost))


def rings_closed(instance: Instance, solution: Solution, actions: list[Action]) -> int:
    """A link that is closed or built either joins two pieces of its part, or closes a ring."""
    live, size = _live_links(instance), len(instance.nodes)
    one, other = owners(instance, solution)[live].T
    kept = live[one == other]
    added = [
        [instance.index[end] for end in (action.one, action.other)]
        for action in actions
        if action.action != "open"
    ]
    after = np.concatenate([kept, np.array(added, kept.dtype).reshape(-1, 2)])
    return len(added) - int(component_of_each(size, kept).max() - component_of_each(size, after).max())


def _live_links(instance: Instance) -> NDArray[np.integer]:
    equipment = instance.equipment or Equipment.of(instance.links)
    return equipment.ends[equipment.state == LIVE]
