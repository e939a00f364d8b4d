"""Line ratings: no circuit is overloaded in a part's DC flow, intact or after an outage too."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from biconpart.instances.amounts import Number, amount
from biconpart.instances.errors import InputError
from biconpart.instances.variants.term import Form, Term
from biconpart.instances.variants.variant import Condition, Terms
from biconpart.instances.violation import Violation

if TYPE_CHECKING:
    from biconpart.core.conditions import PartTest
    from biconpart.instances.instance import Instance
    from biconpart.instances.solver_conditions import Buses
    from biconpart.instances.spur_trees import SpurTrees
    from biconpart.instances.variants.variant import Parts


TOLERANCE = 2**-24  # of a rating, for rounding. It is no decimal, so that no sum of loads meets it exactly.
PLAIN_PROBLEM = {"to plan without ratings": {"ratings": "none"}}


class Ratings(Condition):
    """Reactances and ratings are in `Instance.equipment`. The checker's flow is flows.py."""

    name = "ratings"
    noun = "ratings"
    version = 4
    terms = (
        Term(
            "ratings",
            Form.WORD,
            "intact|outage|none",
            "Keep line ratings in a DC flow: as the grid stands, or after the loss of a circuit too.  "
            "[default: intact, for loads and a file with ratings]",
        ),
        Term("max_loading", Form.NUMBER, "P", "The percentage of a rating that may be used.  [default: 100]"),
    )
    other_keys = ("circuits",)
    way_round = "; --ratings none plans without them"  # a grid has them by default
    ruled_out = "beyond the ratings"
    holds_back = "the ratings"
    needs_every_link = True

    def is_on(self, value: Any) -> bool:
        return value in ("intact", "outage")

    def outdated_by(self, changes: Terms) -> tuple[str, ...]:
        return ("max_loading",) if changes.get("ratings", "intact") in (None, "none") else ()

    def settled(self, instance: Instance, terms: Terms) -> Terms:
        ratings = None if terms["ratings"] == "none" else terms["ratings"]
        if ratings is not None and not self.is_on(ratings):
            raise InputError(f"--ratings takes intact, outage or none, not {ratings!r}")
        max_loading = _checked_loading(terms["max_loading"], ratings)
        if ratings and (cause := instance.why_no_flow()):
            raise InputError(cause + self.way_round)
        return {"ratings": ratings and str(ratings), "max_loading": max_loading}

    def hashed(self, instance: Instance) -> bytes:
        import numpy as np

        circuits = instance.rated_circuits
        return np.column_stack([circuits.ends, circuits.reactance, circuits.rating]).astype("<f8").tobytes()

    def in_words(self, instance: Instance) -> str:
        if not instance.rated_circuits.has_ratings:
            return "may carry any flow, since no circuit has a rating"
        share = f"{instance.max_loading}% of " if instance.max_loading else ""
        is_intact = instance.ratings == "intact"
        when = "while intact" if is_intact else "after the loss of any one circuit that has a way around it"
        return f"keep {share}their ratings {when}"

    def remarks(self, instance: Instance) -> Iterator[str]:
        ratings = instance.rated_circuits.rating
        if unrated := sum(map(math.isinf, ratings)):
            yield f"{unrated} of {len(ratings)} circuits have no rating, and may carry any flow"

    def violations(self, instance: Instance, parts: Parts) -> Iterator[Violation]:
        from biconpart.instances.flows import islands

        allowed = f", where {instance.max_loading}% is allowed" if instance.max_loading else ""
        for root, island in zip(parts, islands(instance, parts, instance.rated_circuits), strict=True):
            for loading in island.loadings(instance.ratings == "outage", highest_loading(instance)):
                if loading.circuit is None:
                    yield Violation("singular flow", f"the part of root {root!r} has {loading}", root)
                else:
                    yield Violation("overload", f"the part of root {root!r} puts {loading}{allowed}", root)

    def on_spurs(self, instance: Instance, spurs: SpurTrees) -> None:
        """A link carries the share of the part's load that the roots behind it have, less the load there."""
        limits = dict(zip(instance.roots, instance.limits, strict=True))
        capacity = spurs.summed(float(limits.get(node, 0)) for node in instance.nodes)
        load = _loads_behind(instance, spurs)
        for (leaf, _), most in zip(spurs.links, _most_flows(instance, spurs), strict=True):
            hub = spurs.hub[leaf]
            share = capacity[leaf] / (capacity[hub] or 1)
            if abs(share * load[hub] - load[leaf]) > most:
                spurs.fails[hub] = True
            elif share:
                spurs.most_load[hub] = min(spurs.most_load[hub], (most + load[leaf]) / share)

    def on_sites(self, instance: Instance, spurs: SpurTrees) -> None:
        """A link between the root and its hub carries all but the load behind it. Any other carries that."""
        load, most_load = _loads_behind(instance, spurs), spurs.most_load
        rated = list(zip(spurs.links, _most_flows(instance, spurs), strict=True))
        weak = Counter(spurs.hub[leaf] for (leaf, _), most in rated if load[leaf] > most)
        weak_on_the_way = [0] * len(load)
        for (leaf, stem), most in reversed(rated):
            weak_on_the_way[leaf] = weak_on_the_way[stem] + (load[leaf] > most)
            most_load[leaf] = min(most_load[stem], most + load[leaf])
        for node, hub in enumerate(spurs.hub.tolist()):
            spurs.may_feed[node] &= weak_on_the_way[node] == weak[hub] and load[hub] <= most_load[node]

    def tests(self, instance: Instance, buses: Buses) -> list[PartTest]:
        from biconpart.core.excess.circuits import Circuits

        circuits = instance.rated_circuits
        ends = buses.of_each_node[circuits.ends]
        ratings = circuits.rating * _allowed_share(instance) / buses.step
        outages = instance.ratings == "outage"
        return [Circuits.between(ends, buses.graph.size, 1 / circuits.reactance, ratings, outages)]


def highest_loading(instance: Instance) -> float:
    """In percent."""
    return (instance.max_loading or 100) * (1 + TOLERANCE)


def _allowed_share(instance: Instance) -> float:
    """Of each rating."""
    return (instance.max_loading or 100) / 100 * (1 + TOLERANCE)


def _checked_loading(max_loading: object, ratings: str | None) -> Number | None:
    """None stands for 100 percent."""
    if max_loading is None:
        return None
    if ratings is None:
        raise InputError("--max-loading needs --ratings intact or --ratings outage")
    percent = amount("--max-loading", max_loading)
    if percent <= 1:
        raise InputError(f"--max-loading is a percentage above 1, such as 80, and not {percent}")
    return None if percent == 100 else percent


def _loads_behind(instance: Instance, spurs: SpurTrees) -> list[float]:
    return spurs.summed(float(instance.weight(node)) for node in instance.nodes)


def _most_flows(instance: Instance, spurs: SpurTrees) -> Iterator[float]:
    """Over the link of each spur, which may have parallel circuits."""
    circuits = instance.rated_circuits
    ratings = circuits.rating * _allowed_share(instance)
    parallel: dict[frozenset[int], list[tuple[float, float]]] = defaultdict(list)
    for ends, reactance, rating in zip(circuits.ends.tolist(), circuits.reactance, ratings, strict=True):
        parallel[frozenset(ends)].append((1 / reactance, rating))
    for link in spurs.links:
        own = parallel[frozenset(link)]
        cases = [own]
        if instance.ratings == "outage" and len(own) > 1:
            cases += [own[:lost] + own[lost + 1 :] for lost in range(len(own))]
        yield min(map(_most_flow, cases))


def _most_flow(circuits: list[tuple[float, float]]) -> float:
    """Over parallel circuits, each a susceptance and a rating. Below 0 if the susceptances cancel."""
    total = abs(sum(susceptance for susceptance, _ in circuits))
    if total < 1e-11 * sum(abs(susceptance) for susceptance, _ in circuits):
        return -1.0
    return min(rating * total / abs(susceptance) for susceptance, rating in circuits)
