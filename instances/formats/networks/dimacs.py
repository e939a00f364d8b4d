"""DIMACS graphs."""

from dataclasses import replace

from biconpart.instances.errors import InputError
from biconpart.instances.formats.columns import Column, by_heading
from biconpart.instances.formats.network import Network, numbered_network
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.files import require_size
from biconpart.instances.formats.text.numbered import integers, places, split_lines


def read(source: Source) -> Network:
    """A "p" line, then "e" lines for edges or "a" lines for arcs."""
    header: list[int] = []
    ends: list[int] = []
    weight = {}
    directed = weighted = False
    for line, words in split_lines(source.text):
        kind = words[0].lower() if words else "c"
        if kind == "p" and len(words) == 4 and not header:
            header, weighted = integers(words[2:], line), words[1].lower() in ("edge", "edges", "col")
            require_size(*header)
        elif kind in ("e", "a") and header and len(words) >= 3:
            ends += integers(words[1:3], line)
            directed |= kind == "a"
        elif kind == "n" and len(words) == 3:
            if weighted:  # in flow problems these lines mark sources and sinks
                weight[integers(words[1:2], line)[0] - 1] = words[2]
        elif not kind.startswith(("c", "#", "%")) and kind not in ("d", "v", "x"):
            raise InputError(f"line {line} is not DIMACS: {' '.join(words)[:60]!r}")
    if not header:
        raise InputError("the DIMACS line 'p edge NODES LINKS' is missing")
    # Some published files count each edge from both ends.
    if len(ends) // 2 < header[1] and len(ends) != header[1]:
        raise InputError(f"the 'p' line promises {header[1]} links, but there are only {len(ends) // 2}")
    network = numbered_network(header[0], places(ends, header[0]), directed)
    if weight:
        places([node + 1 for node in weight], header[0])
        weights = Column("weight", [weight.get(node, 1) for node in range(header[0])])
        return replace(network, node_columns=by_heading([weights]))
    return network
