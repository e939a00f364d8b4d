"""Small multigraphs under quotas or a function of the user's, and a brute force that tries every part."""

import random
import warnings
from fractions import Fraction
from functools import cache

from multigraphs import costed_parts, groups, random_multigraph, remembered, valued_multigraph
from support import exactly

AMOUNTS = ([0, 0, 1], [0, 1, 2, 5], [0.1, 0.2, 0.3], [1 / 3, 2 / 3, 1e-17, 0])


def _any_mix(seed, with_links):
    """Both rules, and spurs, values, new links and chosen roots in turn."""
    rng = random.Random(f"mix {seed}")
    rules = {"survive": rng.choice(["node", "link"]), "spurs": rng.random() < 0.5}
    if rng.random() < 0.4:
        instance = valued_multigraph(seed, **rules)
        instance = instance if with_links else instance.replace(new_links=None)
    else:
        instance = random_multigraph(seed, rng.random() < 0.5, **rules)
    if rng.random() < 0.2 and len(instance.nodes) <= 9 and (with_links or not instance.spurs):
        instance = instance.replace(parts=rng.randint(1, 2), max_size=max(instance.limits))
    return instance, rng


@remembered
def with_quotas(seed):
    """The instance, and a test of a root and a part that owes it nothing."""
    instance, rng = _any_mix(seed, with_links=True)
    amounts, quotas = {}, {}
    for name in ["customers", "hospitals"][: rng.randint(1, 2)]:
        choices = rng.choice(AMOUNTS)
        amounts[name] = {node: rng.choice(choices) for node in instance.nodes}
        quotas[name] = float(sum(Fraction(str(rng.choice(choices))) for _ in range(rng.randint(3, 7))))

    def passes(root, part):
        totals = {name: sum(Fraction(str(amounts[name][node])) for node in part) for name in quotas}
        return all(totals[name] <= Fraction(str(most)) for name, most in quotas.items())

    with warnings.catch_warnings(action="ignore"):
        return instance.replace(quotas=quotas, amounts=amounts), passes


@remembered
def with_a_function(seed):
    """Its verdicts have no order at all, and depend on the root."""
    instance, rng = _any_mix(seed, with_links=False)
    share, scale = rng.choice([0.3, 0.6, 0.9]), rng.choice([1e-9, 1, 1e12])

    def excess(root, nodes):
        return scale * (random.Random(f"{seed} {root} {sorted(nodes)}").random() - share)

    return instance.replace(conditions=[excess]), lambda root, part: excess(root, part) <= 0


@remembered
def judged_parts(instance, passes):
    """Each part that meets the rules and its limit, with its root, the cost of its links and its verdict."""

    def roots_of(part, possible):
        """Of given roots that share a part, the first with the largest limit names it."""
        given = [root for root in instance.roots if root in possible]
        return [max(given, key=lambda root: instance.limit_of([root]))] if given else sorted(possible)

    def passing_root(part, possible):
        return next((root for root in roots_of(part, possible) if len(part) == 1 or passes(root, part)), None)

    fed = [frozenset(group) for group in groups(instance).values() if group & set(instance.roots)]
    stranded = set().union(*(group for group in fed if passing_root(group, group) is None))
    found = {frozenset([root]): (root, 0, True) for root in stranded & set(instance.roots)}
    for part, possible, cost in costed_parts(instance):
        if stranded.isdisjoint(part):
            root = passing_root(part, possible)
            found[part] = (roots_of(part, possible)[0] if root is None else root, cost, root is not None)
    return found


@remembered
def optimum(instance, passes):
    """None if no part passes."""
    parts = {
        part: sum(exactly(instance.value(node)) for node in part) - cost
        for part, (_, cost, verdict) in judged_parts(instance, passes).items()
        if verdict
    }

    @cache
    def best(free, left):
        if not free or not left:
            return 0
        node = min(free)
        own = (gain + best(free - part, left - 1) for part, gain in parts.items() if node in part <= free)
        return max([best(free - {node}, left), *own])

    return best(frozenset(instance.nodes), instance.parts or len(instance.roots)) if parts else None


def with_the_rest_alone(instance, passes, part):
    """The solution in which only this part has grown."""
    verdicts = judged_parts(instance, passes)
    plan = {verdicts[part][0]: part}
    for other in sorted(verdicts, key=len) if instance.roots else ():
        root, cost, verdict = verdicts[other]
        if verdict and not cost and all(map(other.isdisjoint, plan.values())):
            plan[root] = other
    return plan
