"""The roots of a network, where the user does not list them."""

from collections.abc import Sequence
from typing import Any

from biconpart.instances.errors import InputError, require_whole, warn
from biconpart.instances.formats.columns import BLANKS, Column
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.text.names import NO, YES
from biconpart.instances.instance import Label
from biconpart.instances.reading.amounts import numbers_of_nodes
from biconpart.instances.reading.schema.nodes import NodeSchema, column_for, named_column


def own_roots(network: Network, schema: NodeSchema, options: ReadOptions) -> list[Label]:
    """Those of the format, else those that a column marks, else the nodes that have a capacity."""
    columns = network.node_columns
    if "roots" in network.terms:
        return list(network.terms["roots"])
    if marker := column_for("root", columns):
        return _marked(marker, network.nodes)
    if capacity := schema.capacity or column_for("capacity", columns):
        supplies = numbers_of_nodes(capacity, network, options)
        return [node for node, supply in zip(network.nodes, supplies, strict=True) if supply]
    hint = ", take the K largest generators with --generators K" if "generation" in columns else ""
    raise InputError(f"the file names no roots; list them with --roots{hint}, or let --parts K choose them")


def largest_generators(
    count: int, network: Network, options: ReadOptions, weights: Any, capacities: list[Any]
) -> list[Label]:
    """One that cannot carry the load at its own node could have no part, and is passed over."""
    require_whole("--generators", count, 1)
    sizes = numbers_of_nodes(named_column(network.node_columns, "generation"), network, options)
    ranked = sorted(
        (place for place, size in enumerate(sizes) if size is not None), key=lambda place: -sizes[place]
    )
    weak = {
        place
        for place in (ranked if isinstance(weights, list) else ())
        if capacities[place] is not None and weights[place] > capacities[place]
    }
    able = [place for place in ranked if place not in weak][:count]
    if len(able) < count:
        that = " that can carry their own load" if weak else ""
        raise InputError(
            f"only {len(able)} node(s) have a generator in service{that}, not {count}; lower --generators"
        )
    if passed := [network.nodes[place] for place in ranked[: ranked.index(able[-1])] if place in weak]:
        warn(
            f"passed over {len(passed)} generator(s) that cannot carry the load at their own node, "
            f"such as {passed[0]!r}"
        )
    return [network.nodes[place] for place in able]


def _marked(column: Column, nodes: Sequence[Label]) -> list[Label]:
    column.require_usable()
    marks = {node: str(mark).casefold() for node, mark in zip(nodes, column.cells, strict=True)}
    for node, mark in marks.items():
        if mark not in (*YES, *NO, *BLANKS, "root"):
            raise InputError(f"{column.heading!r} says {mark!r} for node {node!r}; use yes or no, or --roots")
    return [node for node, mark in marks.items() if mark in (*YES, "root")]
