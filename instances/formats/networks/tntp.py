"""TNTP, the road networks of traffic assignment: some metadata, and then a row for each one-way link."""

import re

from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.network import Network, numbered_network
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.files import require_size
from biconpart.instances.formats.text.numbered import places
from biconpart.instances.instance import Label
from biconpart.instances.links import indexed_edges

SIGN = r"(?i)^[ \t]*<(NUMBER OF (ZONES|NODES|LINKS)|END OF METADATA)>"
COUNT = re.compile(r"(?im)^[ \t]*<([A-Z ]+)>[ \t]*(\d{1,12})\b")


def read(source: Source) -> Network:
    counts = {name.upper(): int(value) for name, value in COUNT.findall(source.head)}
    if "NUMBER OF NODES" not in counts or "TOTAL OD FLOW" in counts:
        raise InputError(
            "this TNTP file holds trips or flows, and no links; give the one that ends in _net.tntp"
        )
    ends: list[int] = []
    for line, content in enumerate(source.text.split("\n"), 1):
        words = content.partition("~")[0].replace(";", " ").split()
        if not words or words[0].startswith("<"):
            continue
        if len(words) < 2 or not all(word.isdecimal() and len(word) < 12 for word in words[:2]):
            raise InputError(f"line {line} does not begin with the numbers of two nodes")
        ends += map(int, words[:2])
    size, links = counts["NUMBER OF NODES"], len(ends) // 2
    if links < counts.get("NUMBER OF LINKS", 0):
        raise InputError(
            f"it announces {counts['NUMBER OF LINKS']} links and holds {links}; is it cut short?"
        )
    require_size(size, links)
    numbers = sorted(set(ends))
    first = 0 if source.options.keeps_all else counts.get("FIRST THRU NODE", 0)
    roads = [pair for pair in zip(ends[::2], ends[1::2], strict=True) if first <= 1 or min(pair) >= first]
    if len(roads) < links:
        warn(
            f"left out {links - len(roads)} link(s) of the {first - 1} zone(s), which no traffic may pass; "
            "--status none keeps them"
        )
    if numbers and (
        numbers[0] < 1 or numbers[-1] > size
    ):  # some files count their nodes, but number them freely
        index: dict[Label, int] = {number: place for place, number in enumerate(numbers)}
        return Network(list(index), indexed_edges(roads, index, directed=True))
    return numbered_network(size, places([end for road in roads for end in road], size), directed=True)
