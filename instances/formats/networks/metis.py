"""METIS graphs: a header, then a line of neighbours for each node."""

from dataclasses import replace

import numpy as np

from biconpart.instances.errors import InputError
from biconpart.instances.formats.columns import Column, by_heading
from biconpart.instances.formats.network import Network, from_arcs
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.files import require_size
from biconpart.instances.formats.text.numbered import integers, places, split_lines

OR_EDGES = "if it is a list of links, set --format edges"


def read(source: Source) -> Network:
    """The header is "nodes links [format [weights per node]]". An empty line is a node with no links."""
    lines = (
        (line, words) for line, words in split_lines(source.text) if not (words and words[0].startswith("%"))
    )
    line, header = next(((line, words) for line, words in lines if words), (1, []))
    if not 2 <= len(header) <= 4:
        raise InputError(f"line {line} is not a METIS header; for another format set --format")
    size, links, code, weights = [*integers(header, line), 0, 0][:4]
    require_size(size, links)
    has_sizes, has_weights, has_link_weights = code // 100 % 10, code // 10 % 10, code % 10
    weights = has_weights and max(weights, 1)
    rows = list(lines)
    if sum(1 for _, words in rows if words) == size:
        rows = [(line, words) for line, words in rows if words]  # the empty lines are only spacing
    if any(words for _, words in rows[size:]):
        raise InputError(f"there are more lines than the {size} nodes of the header; {OR_EDGES}")
    heads: list[int] = []
    degrees, weight = [], {}
    for node, (line, words) in enumerate(rows[:size]):
        values = integers(words, line)[has_sizes:]
        if weights and len(values) >= weights:
            weight[node] = values[:weights]
        neighbours = values[weights :: 1 + has_link_weights]
        heads += neighbours
        degrees.append(len(neighbours))
    if len(heads) != 2 * links and (len(heads) != links or len(rows) < size):
        raise InputError(
            f"the header promises {links} links, but the lines hold {len(heads) / 2:g}; {OR_EDGES}"
        )
    pairs = np.column_stack([np.repeat(np.arange(len(degrees)), degrees), places(heads, size)])
    network = from_arcs(list(range(1, size + 1)), pairs)
    count = weights if weight else 0
    cells = [[weight[node][own] if node in weight else None for node in range(size)] for own in range(count)]
    if count == 1:
        return replace(network, node_columns=by_heading([Column("weight", cells[0])]))
    columns = [Column(f"weight{number}", own) for number, own in enumerate(cells, 1)]
    if columns:
        flaw = f"each node has {count} weights; choose with --weights weight1 to weight{count}, or none"
        columns.append(Column("weight", [None] * size, flaw=flaw))
    return replace(network, node_columns=by_heading(columns))
