"""Adjacency lists: a node and then its neighbours in each row, as networkx writes them."""

import re
from itertools import takewhile

from biconpart.instances.errors import InputError
from biconpart.instances.formats.network import Network, from_neighbours
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.rows import Rows, split_rows


def is_adjacency_list(source: Source) -> bool:
    """networkx opens one with three comments, and the second holds the time."""
    return bool(re.match(r"#.*\n# GMT .*\d{4}\n#", source.head))


def read(source: Source) -> Network:
    rows = source.rows if source.book else _rows(source)
    rows.require_values()
    if rows.dictionaries:
        raise InputError("its rows end in dictionaries, as in a list of links; set --format edges")
    lists = [
        [row[0], *takewhile(lambda cell: cell != "#", filter(None, row[1:]))]
        for row in rows.cells
        if not rows.is_comment(row)
    ][bool(source.options.header) :]
    if not lists or not all(names[0] for names in lists):
        raise InputError("each row of an adjacency list must start with a node")
    return from_neighbours(lists)


def _rows(source: Source) -> Rows:
    """Many rows may hold one name alone, so any delimiter at all is the delimiter."""
    text = re.sub(r"(?m)^([^\s#:]+) ?(?::(?=\s|$)|->)[ \t]*(.*)$", _without_colon, source.text)
    bare = re.sub(r'(?m)^#.*$|"[^"]*"|\([^()]*\)', "", text[:100_000])
    return split_rows(text, source.options.delimiter or next((mark for mark in "\t;," if mark in bare), " "))


def _without_colon(line: re.Match[str]) -> str:
    """For rows such as "a: b, c" and "a -> [b, c]"."""
    return " ".join([line[1], *line[2].strip("[] ").replace(",", " ").split()])
