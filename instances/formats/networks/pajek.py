"""Pajek's .net files. networkx's reader needs a line for each node, and skips lists of neighbours."""

from dataclasses import replace

import numpy as np

from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import columns_of
from biconpart.instances.formats.network import Network, ReadOptions, numbered_network
from biconpart.instances.formats.networks.matrix import linked_entries
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.files import require_size
from biconpart.instances.formats.text.numbered import integers, places
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.formats.text.rows import quoted_words

Line = tuple[int, list[str]]

SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty")
NOT_GRAPH = ("partition", "vector", "permutation", "cluster", "hierarchy")


def read(source: Source) -> Network:
    sections = _sections(source.text)
    if [kind for kind, _, _ in sections].count("vertices") != 1 or sections[0][0] != "vertices":
        raise InputError("a Pajek network starts with its one *Vertices line; save each in a file of its own")
    _, (line, counts), vertices = sections[0]
    size = [*integers(counts[:1], line), 0][0]
    require_size(size, 0)
    links = [
        link
        for kind, heading, lines in sections[1:]
        for link in _links(kind, heading, lines, size, source.options)
    ]
    directed = any(kind.startswith("arcs") and lines for kind, _, lines in sections)
    network = numbered_network(size, places([end for u, v, _ in links for end in (u, v)], size), directed)
    described: list[dict[str, str]] = [{} for _ in range(size if vertices else 0)]
    for line, words in vertices:
        place = int(places(integers(words[:1], line), size)[0])
        leading = zip(("label", "x", "y"), [*words[1:2], *filter(looks_numeric, words[2:4])], strict=False)
        described[place] |= dict(leading) | _fields(words[2:])
    columns = columns_of(described)
    if all(axis in columns and len(set(columns[axis].cells)) == 1 for axis in "xy"):  # none were known
        del columns["x"], columns["y"]
    return replace(network, node_columns=columns, link_columns=columns_of([fields for *_, fields in links]))


def _sections(text: str) -> list[tuple[str, Line, list[Line]]]:
    """The network's sections. What a project file holds after them is left out."""
    sections: list[tuple[str, Line, list[Line]]] = []
    skipping = False
    for line, content in enumerate(text.split("\n"), 1):
        words = quoted_words(content)
        if not words or words[0].startswith(("%", "#")):
            continue
        kind = words[0][1:].lower() if content.lstrip().startswith("*") else None
        if kind in NOT_GRAPH:
            warn(f"the {words[0]} at line {line} is not used")
        if kind == "network" or kind in NOT_GRAPH:
            skipping = kind != "network"
        elif kind and not skipping:
            sections.append((kind, (line, words[1:]), []))
        elif sections and not skipping:
            sections[-1][2].append((line, words))
    return sections


def _links(
    kind: str, heading: Line, lines: list[Line], size: int, options: ReadOptions
) -> list[tuple[int, int, dict[str, str]]]:
    if kind in ("edges", "arcs"):
        if short := [line for line, words in lines if len(words) < 2]:
            raise InputError(f"line {short[0]} does not name two nodes")
        pairs = ((integers(words[:2], line), words[2:]) for line, words in lines)
        return [(one, other, _fields(more)) for (one, other), more in pairs]
    if kind in ("edgeslist", "arcslist"):
        lists = (integers(words, line) for line, words in lines)
        return [(numbers[0], abs(other), {}) for numbers in lists for other in numbers[1:]]
    if kind != "matrix":
        raise InputError(f"line {heading[0]}: *{kind} is not a section of a Pajek network")
    try:
        matrix = np.array([word for _, words in lines for word in words], float).reshape(size, size)
    except ValueError:
        raise InputError(f"the *Matrix at line {heading[0]} is not {size} × {size} numbers") from None
    linked = linked_entries(matrix, options)
    return [(one + 1, other + 1, {}) for one, other in np.argwhere(np.triu(linked | linked.T, 1)).tolist()]


def _fields(words: list[str]) -> dict[str, str]:
    """Names and values, after the numbers and the shape."""
    while words and (looks_numeric(words[0]) or words[0] in SHAPES):
        words = words[1:]
    return dict(zip(words[::2], words[1::2], strict=False))
