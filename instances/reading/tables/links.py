"""A table of links, one in each row."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import Any

import numpy as np

from biconpart.instances.doubts import Doubt, doubt
from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import Column, by_heading, columns_of
from biconpart.instances.formats.labels import Labels
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.files import stem
from biconpart.instances.formats.text.names import is_index, plain_name
from biconpart.instances.formats.text.rows import SPREADSHEET_ERRORS, Rows
from biconpart.instances.links import IndexedEdges
from biconpart.instances.reading.schema import presets
from biconpart.instances.reading.schema.links import LinkSchema, link_schema
from biconpart.instances.reading.tables.layout import Ends, find_layout
from biconpart.instances.reading.tables.shapes import refuse_before_the_layout, refuse_other_shapes
from biconpart.instances.reading.tables.table import Table, table_below

LINK_NAMES = "id idx name lineid linkid edgeid branchid line link edge branch cable pipe label osmid".split()
ATTRIBUTE = re.compile(r"""['"]([^'"]+)['"]:\s*(?:np\.\w+\()?(?:'([^']*)'|"([^"]*)"|([^,)}]*))""")


@dataclass(frozen=True)
class LinkTable:
    """`title` is the name of its sheet or file."""

    table: Table
    ends: Ends
    title: str
    preset: presets.LinkPreset | None

    @property
    def end_columns(self) -> list[Column]:
        return [self.table.columns[end] for end in self.ends]

    @property
    def index(self) -> Sequence[str] | None:
        """The numbers that pandas gives the rows."""
        heading = self.table.header[0] if self.table.header and 0 not in self.ends else None
        is_numbered = heading is not None and (is_index(heading) or plain_name(heading) == "index")
        return self.table.columns[0].cells if is_numbered else None

    def only(self, kept: Sequence[int]) -> "LinkTable":
        return replace(self, table=self.table.only(kept))


def find_links(source: Source, rows: Rows, options: ReadOptions) -> LinkTable:
    is_in_doubt = options.format is None and options.columns is None
    if is_in_doubt:
        refuse_before_the_layout(rows)
    layout = find_layout(rows, options)
    table = table_below(rows, layout.header, layout.first, layout.ends)
    if not table.rows:
        raise InputError("the file holds no links")
    for end in layout.ends:
        table.columns[end].require_usable()
    if is_in_doubt:
        refuse_other_shapes(rows, layout, table, options.header)
    _doubt_links_above(rows, table, layout.ends)
    if rows.dictionaries:  # networkx ends each link with its attributes
        found = (ATTRIBUTE.findall(rows.dictionaries.get(line, "")) for line in table.lines)
        attributes = columns_of([{key: "".join(value).strip() for key, *value in own} for own in found])
        table = replace(table, columns=[*table.columns, *attributes.values()])
    title = source.sheet or stem(source.path)
    preset = presets.preset_for(layout.header, title)
    is_meant = preset is not None and {
        layout.header[end] for end in layout.ends if end < len(layout.header)
    } == set(preset.ends)
    return LinkTable(table, layout.ends, title, preset if is_meant else None)


def network_of(
    links: LinkTable, options: ReadOptions, is_alone: bool
) -> tuple[Network, LinkSchema, LinkTable]:
    """Also gives the table as it is then, with a row for each edge."""
    columns = _other_columns(links)
    schema = link_schema(columns, options, is_alone, [end.heading for end in links.end_columns], links.preset)
    links = _with_windings(_with_both_ends(links, schema, options))
    if len(set(links.table.lines)) < len(links.table.lines) and schema.figures.reactance:
        split = Doubt(
            "a row stands for several links, and has one reactance; give each link a row of its own"
        )
        schema = replace(schema, figures=replace(schema.figures, doubts=(*schema.figures.doubts, split)))
    names = list(chain.from_iterable(zip(*(end.cells for end in links.end_columns), strict=True)))
    nodes, places = _numbered(names, options)
    if errors := SPREADSHEET_ERRORS.intersection(nodes):
        raise InputError(f"a link ends at {min(errors)}, which is a spreadsheet's error and not a node")
    edges = IndexedEdges(places.reshape(-1, 2))
    equipment = Equipment.of(edges.pairs, *_names(links, is_alone))
    return Network(nodes, edges, {}, _other_columns(links), equipment), schema, links


def _other_columns(links: LinkTable) -> dict[str, Column]:
    """But for the ends and the index."""
    skipped = {*links.ends, *([] if links.index is None else [0])}
    columns = [column for place, column in enumerate(links.table.columns) if place not in skipped]
    return by_heading(
        column for column in columns if links.table.header or not column.heading.startswith("column ")
    )


def _numbered(names: list[str], options: ReadOptions) -> tuple[list[Any], Any]:
    """Spellings that look the same are one node, named as first typed."""
    place: dict[str, int] = defaultdict(count().__next__)
    places = np.fromiter(map(place.__getitem__, names), np.int32, len(names))
    if options.spelling != "loose" and "".join(place).isascii():
        return list(place), places
    labels = Labels((), options.spelling)
    merged = np.array(list(map(labels.place, place)), np.int32)
    return list(labels.index), merged[places]


def _doubt_links_above(rows: Rows, table: Table, ends: Ends) -> None:
    """A title that names a node may be a link that has lost its other end."""
    for row, line in zip(rows.cells, rows.lines, strict=True):
        if line >= table.lines[0]:
            return
        if row[0] and row != table.header and any(row[0] in table.columns[end].cells for end in ends):
            doubt(
                f"line {line} names the node {row[0]!r}, but stands above the table of links",
                {"move it into the table, or start it with # to skip it": {}},
            )


def _with_both_ends(links: LinkTable, schema: LinkSchema, options: ReadOptions) -> LinkTable:
    """A link that is out of service needs none, and --missing says which names are none."""
    ones, others = (end.cells for end in links.end_columns)
    marks = {"", *options.missing_marks}
    if not any(mark in ones or mark in others for mark in marks):
        return links
    table, columns = links.table, _other_columns(links)
    loose = {row for row, ends in enumerate(zip(ones, others, strict=True)) if marks.intersection(ends)}
    for row in sorted(loose):
        is_dead = any(str(columns[heading].cells[row]) in dead for heading, dead in schema.states.items())
        if not (ones[row] and others[row]) and not is_dead:
            raise InputError(
                f"{table.line_of(row)} does not name two nodes: {' '.join(table.rows[row])[:60]!r}; "
                "start it with # to skip it, or set --delimiter, --columns or --format"
            )
    warn(f"left out {len(loose)} row(s) that lack an end, such as {table.line_of(min(loose))}")
    return links.only([row for row in range(len(ones)) if row not in loose])


def _with_windings(links: LinkTable) -> LinkTable:
    """A three-winding transformer is a node of its own. As a triangle it would look like a cycle."""
    table = links.table
    middles = [
        column
        for column in table.columns
        if re.fullmatch("(bus|node)?mv(bus|node)?", plain_name(column.heading))
    ]
    if not middles or "hv" not in plain_name(links.end_columns[0].heading) or middles[0] in links.end_columns:
        return links
    high, low = links.end_columns
    keys = range(len(table.rows)) if 0 in links.ends else table.columns[0].cells
    stars = [f"trafo3w {key}" for key in keys for _ in range(3)]
    buses = list(chain.from_iterable(zip(high.cells, middles[0].cells, low.cells, strict=True)))
    if "" in buses:
        raise InputError(
            f"{table.line_of(buses.index('') // 3)} does not name the three ends of its transformer"
        )
    table = table.only(np.repeat(np.arange(len(table.rows)), 3).tolist())
    table.columns[links.ends[0]] = replace(high, cells=stars)
    table.columns[links.ends[1]] = replace(low, cells=buses)
    warn(f"added {len(stars) // 3} node(s), one for each three-winding transformer")
    return replace(links, table=table)


def _names(links: LinkTable, is_alone: bool) -> tuple[str, Sequence[Any]]:
    """What the file calls each link: by the table and its index, by its name, or by its row."""
    if links.index is not None:
        return links.title, links.index
    columns = {plain_name(heading): column for heading, column in reversed(_other_columns(links).items())}
    for name in LINK_NAMES:
        if name in columns and (cells := columns[name].cells) and all(cells):
            return links.title if not is_alone and cells[0].isdecimal() else "", cells
    return "row" if is_alone else f"{links.title} row", links.table.lines
