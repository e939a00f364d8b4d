"""EPANET's .inp files: water networks."""

from collections import defaultdict
from decimal import Decimal, InvalidOperation

from biconpart.instances.equipment import ALL_KEPT, CANNOT_TELL, LIVE, TIE, Equipment
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import Column, columns_of
from biconpart.instances.formats.grids.epanet_states import never_open
from biconpart.instances.formats.network import Network, ReadOptions, declared
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.rows import quoted_words
from biconpart.instances.instance import Label
from biconpart.instances.links import IndexedEdges, indexed_edges

Sections = defaultdict[str, list[tuple[int, list[str]]]]

SOURCES = ("RESERVOIRS", "TANKS")
LINKS = ("PIPES", "PUMPS", "VALVES")
# Four letters tell a section's name.
SECTIONS = {
    name[:4]: name
    for name in (
        *SOURCES,
        *LINKS,
        *"JUNCTIONS DEMANDS STATUS PATTERNS CONTROLS RULES COORDINATES OPTIONS".split(),
    )
}


def read(source: Source) -> Network:
    """Junctions with their base `demand`. Reservoirs and tanks are the roots."""
    sections = _sections(source.text)
    if not sections["JUNCTIONS"] or sections["CONDUITS"]:
        raise InputError("it is not an EPANET network; export its links as a CSV with a source and a target")
    sources = [words[0] for name in SOURCES for _, words in sections[name]]
    index = declared([*(words[0] for _, words in sections["JUNCTIONS"]), *sources])
    equipment = _links(sections, index, source.options)
    demands = _demands(sections)
    if unknown := demands.keys() - index.keys():
        raise InputError(f"there is a demand for {min(unknown)!r}, which is not a junction")
    points = {node: dict(zip("xy", point, strict=False)) for _, (node, *point) in sections["COORDINATES"]}
    columns = columns_of([points.get(str(node), {}) for node in index])
    cells = [float(demands.get(str(node), 0)) for node in index]
    columns["demand"] = Column("demand", cells, _flow_unit(sections), of_a_model=True)
    edges = IndexedEdges(equipment.ends, reverse="parallel")
    return Network(list(index), edges, columns, {}, equipment, terms={"roots": sources} if sources else {})


def _flow_unit(sections: Sections) -> str:
    stated = [words[1] for _, words in sections["OPTIONS"] if words[0].upper() == "UNITS" and words[1:]]
    return stated[-1].upper() if stated else "GPM"


def _sections(text: str) -> Sections:
    sections: Sections = defaultdict(list)
    name = ""
    for line, content in enumerate(text.split("\n"), 1):
        words = quoted_words(content.partition(";")[0])
        if words and words[0].startswith("["):
            name = words[0].strip("[]").upper()
            name = SECTIONS.get(name[:4], name)
            if name == "END":
                break
        elif words:
            sections[name].append((line, words))
    return sections


def _links(sections: Sections, index: dict[Label, int], options: ReadOptions) -> Equipment:
    if short := [line for name in LINKS for line, words in sections[name] if len(words) < 3]:
        raise InputError(f"line {short[0]} does not name a link and its two nodes")
    closed = never_open({name: [words for _, words in lines] for name, lines in sections.items()})
    rows = [(name[:-1].lower(), words) for name in LINKS for _, words in sections[name]]
    if closed and not options.keeps_all:
        warn(
            f"left out {len(closed)} closed link(s) that no control opens; "
            + (CANNOT_TELL if options.ties else ALL_KEPT)
        )
        rows = [(kind, words) for kind, words in rows if words[0] not in closed]
    ends = indexed_edges((words[1:3] for _, words in rows), index).pairs
    states = [TIE if words[0] in closed else LIVE for _, words in rows]
    return Equipment.of(ends, [kind for kind, _ in rows], [words[0] for _, words in rows], states)


def _demands(sections: Sections) -> dict[str, Decimal]:
    """A junction's entries under [DEMANDS] add up, and replace the one on its own line."""
    own = {words[0]: _number(line, words[2]) for line, words in sections["JUNCTIONS"] if len(words) > 2}
    ignored = {words[0] for name in SOURCES for _, words in sections[name]}  # as EPANET does
    listed: dict[str, Decimal] = {}
    for line, words in sections["DEMANDS"]:
        if len(words) > 1 and words[0].upper() != "MULTIPLY" and words[0] not in ignored:
            listed[words[0]] = listed.get(words[0], 0) + _number(line, words[1])
    return own | listed


def _number(line: int, text: str) -> Decimal:
    try:
        if (number := Decimal(text)).is_finite() and number.adjusted() < 100:
            return number
    except InvalidOperation:
        pass
    raise InputError(f"line {line}: the demand {text!r} is not a number")
