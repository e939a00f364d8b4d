"""Families of instances, most of them with an optimum that is known by construction."""

from collections.abc import Callable
from typing import Any

from biconpart.instances.generators.carving import SOURCES, carved_network
from biconpart.instances.generators.disc import planted_discs, weighted_discs
from biconpart.instances.generators.open_ended import moved_roots, uniform_discs
from biconpart.instances.generators.pieces import network_piece
from biconpart.instances.generators.planar import planted_planar
from biconpart.instances.generators.subset_sum import random_subset_sum, subset_sum
from biconpart.instances.generators.tangled import planted_tangle
from biconpart.instances.generators.valued import missing_links, planted_values

__all__ = [
    "carved_network",
    "missing_links",
    "moved_roots",
    "network_piece",
    "planted_discs",
    "planted_planar",
    "planted_tangle",
    "planted_values",
    "random_subset_sum",
    "subset_sum",
    "uniform_discs",
    "weighted_discs",
]

# Each gives an instance, or an instance and its planted solution.
FAMILIES: dict[str, Callable[..., Any]] = {
    "disc": planted_discs,
    "weighted": weighted_discs,
    "planar": planted_planar,
    "tangled": planted_tangle,
    "valued": planted_values,
    "mended": missing_links,
    "carved": carved_network,
    "piece": network_piece,
    "subset-sum": random_subset_sum,
    "moved": moved_roots,
    "uniform": uniform_discs,
    **SOURCES,
}
