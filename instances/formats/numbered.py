"""METIS and DIMACS graphs, whose nodes are numbered from 1."""

from collections.abc import Iterator

import numpy as np

from biconpart.instances.errors import InputError
from biconpart.instances.formats.networks.network import Network
from biconpart.instances.formats.text.files import require_size
from biconpart.instances.instance import IndexedEdges


def read_metis(text: str) -> Network:
    """The header is "nodes links [format [weights per node]]". An empty line is a node with no links."""
    lines = ((line, words) for line, words in _split(text) if not (words and words[0].startswith("%")))
    line, header = next(((line, words) for line, words in lines if words), (1, []))
    if not 2 <= len(header) <= 4:
        raise InputError(f"line {line} is not a METIS header; for another format set --format")
    size, links, code, weights = [*_integers(header, line), 0, 0][:4]
    require_size(size, links)
    has_sizes, has_weights, has_link_weights = code // 100 % 10, code // 10 % 10, code % 10
    if has_weights and weights > 1:
        raise InputError(f"each node has {weights} weights, and only one can be used")
    rows = list(lines)
    if sum(1 for _, words in rows if words) == size:
        rows = [(line, words) for line, words in rows if words]  # the empty lines are only spacing
    if any(words for _, words in rows[size:]):
        raise InputError(f"there are more lines than the {size} nodes of the header")
    heads: list[int] = []
    degrees, weight = [], {}
    for node, (line, words) in enumerate(rows[:size]):
        values = _integers(words, line)[has_sizes:]
        if has_weights and values:
            weight[node] = values[0]
        neighbours = values[has_weights :: 1 + has_link_weights]
        heads += neighbours
        degrees.append(len(neighbours))
    if len(heads) != 2 * links and (len(heads) != links or len(rows) < size):
        raise InputError(f"the header promises {links} links, but the lines hold {len(heads) / 2:g}")
    pairs = np.column_stack([np.repeat(np.arange(len(degrees)), degrees), _places(heads, size)])
    # METIS lists each link from both ends, which is no repeat.
    keys, reverse = pairs @ [size, 1], pairs @ [1, size]
    network = _network(size, pairs[(keys <= reverse) | ~np.isin(reverse, keys)], directed=False)
    if has_weights:
        network.attributes["weight"] = weight
    return network


def read_dimacs(text: str) -> Network:
    """A "p" line, then "e" lines for edges or "a" lines for arcs."""
    header: list[int] = []
    ends: list[int] = []
    weight = {}
    directed = weighted = False
    for line, words in _split(text):
        kind = words[0].lower() if words else "c"
        if kind == "p" and len(words) == 4 and not header:
            header, weighted = _integers(words[2:], line), words[1].lower() in ("edge", "edges", "col")
            require_size(*header)
        elif kind in ("e", "a") and header and len(words) >= 3:
            ends += _integers(words[1:3], line)
            directed |= kind == "a"
        elif kind == "n" and len(words) == 3:
            if weighted:  # in flow problems these lines mark sources and sinks
                weight[_integers(words[1:2], line)[0] - 1] = words[2]
        elif not kind.startswith(("c", "#", "%")) and kind not in ("d", "v", "x"):
            raise InputError(f"line {line} is not DIMACS: {' '.join(words)[:60]!r}")
    if not header:
        raise InputError("the DIMACS line 'p edge NODES LINKS' is missing")
    # Some published files count each edge from both ends.
    if len(ends) // 2 < header[1] and len(ends) != header[1]:
        raise InputError(f"the 'p' line promises {header[1]} links, but there are only {len(ends) // 2}")
    network = _network(header[0], _places(ends, header[0]).reshape(-1, 2), directed)
    if weight:
        _places([node + 1 for node in weight], header[0])
        network.attributes["weight"] = dict.fromkeys(range(header[0]), 1) | weight
    return network


def _split(text: str) -> Iterator[tuple[int, list[str]]]:
    return enumerate(map(str.split, text.split("\n")), 1)


def _integers(words: list[str], line: int) -> list[int]:
    try:
        return list(map(int, words))
    except ValueError:
        raise InputError(f"line {line} should hold whole numbers: {' '.join(words)[:60]!r}") from None


def _places(numbers: list[int], size: int) -> np.ndarray:
    if numbers and not 1 <= min(numbers) <= max(numbers) <= size:
        wrong = min(numbers) if min(numbers) < 1 else max(numbers)
        raise InputError(f"there is a node {wrong}, but nodes are numbered from 1 to {size}")
    return np.array(numbers, np.int64) - 1


def _network(size: int, pairs: np.ndarray, directed: bool) -> Network:
    return Network(list(range(1, size + 1)), IndexedEdges(pairs, directed))
