"""The weights and the limits of nodes, from the columns that their schema names."""

from typing import Any

from biconpart.instances.amounts import amount, as_written, exact_sum, plain
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import Column
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.text.files import blaming
from biconpart.instances.reading.schema.nodes import NodeSchema


def numbers_of_nodes(column: Column, network: Network, options: ReadOptions) -> list[Any]:
    return column.numbers(
        options.decimal, options.missing_marks, lambda place: f"node {network.nodes[place]!r}"
    )


def weights_in(column: Column, network: Network, options: ReadOptions) -> list[Any]:
    values, nodes = numbers_of_nodes(column, network, options), network.nodes
    if column.of_a_model:
        values = [value or 0 for value in values]
    negative = [place for place, value in enumerate(values) if isinstance(value, int | float) and value < 0]
    with blaming(column.file):
        if None in values:
            raise InputError(f"the weight of node {nodes[values.index(None)]!r} is missing")
        if negative and not (column.of_a_model or options.negative_as_zero):
            node, value = nodes[negative[0]], values[negative[0]]
            raise InputError(
                f"the weight of node {node!r} is negative ({value}); --negative-as-zero counts it as 0"
            )
    if negative:
        total = plain(exact_sum(amount(f"a negative {column.heading}", -values[place]) for place in negative))
        warn(f"{len(negative)} negative value(s) of {column.heading!r}, -{total} in all, count as 0")
    for place in negative:
        values[place] = 0
    return values


def capacities_in(schema: NodeSchema, network: Network, options: ReadOptions) -> list[Any]:
    """Of each node, in the unit of the weights. None where it has none."""
    if schema.capacity is None:
        return [None] * len(network.nodes)
    numbers = numbers_of_nodes(schema.capacity, network, options)
    if schema.to_unit == 1:
        return numbers
    return [
        float(as_written(number) * schema.to_unit) if isinstance(number, int | float) else number
        for number in numbers
    ]
