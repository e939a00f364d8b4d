"""A table of links, one in each row."""

import ast
import contextlib
import re
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.layers.lines import END_COLUMNS, split_layer
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.ratings import electrical_headings
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.state_words import has_state_heading
from biconpart.instances.formats.states import LinkStates, by_attribute, is_asked_for, may_tell_state
from biconpart.instances.formats.tables.branches import as_circuits, lists_circuits
from biconpart.instances.formats.tables.link_layout import Layout, LinkTable, UnclearHeaderError
from biconpart.instances.formats.tables.lookalikes import (
    doubt_columns,
    refuse_other_shapes,
    refuse_other_tables,
)
from biconpart.instances.formats.tables.point_signs import doubt_positions, refuse_headed_positions
from biconpart.instances.formats.text.files import stem
from biconpart.instances.formats.text.names import as_seen, is_index
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.formats.text.rows import SPREADSHEET_ERRORS, Rows
from biconpart.instances.instance import Label
from biconpart.instances.links import IndexedEdges

LINK_NAMES = "id idx name lineid linkid edgeid branchid line link edge branch cable pipe label osmid".split()
PLACEHOLDERS = re.compile(
    r"(?i)not[ _]?(available|known|found)|unknown|undefined|missing|null|none|nan|n/a|tbd|\?+|-+|\\N"
)
ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d")  # as a spreadsheet shows a long number


def read(source: Source) -> Network:
    layer = split_layer(source.rows)
    if layer is None:
        return _read(source, source.rows, source.options)
    if layer.names_its_ends(source.options):
        network = _read(source, layer.lines, source.options)
        layer.place_named_ends(network)
    else:
        network = _read(source, layer.with_ends(), replace(source.options, columns=END_COLUMNS, header=None))
        layer.draw(network)
    return network


def _read(source: Source, rows: Rows, options: ReadOptions) -> Network:
    table = _find_table(source, rows, options, in_doubt=options.format is None and options.columns is None)
    table = _without_loose_ends(table, rows, options)
    ends_in_words, first_line = table.ends_in_words, table.lines[0]
    table, switching = as_circuits(table, rows)
    one, other = table.ends
    index: dict[str, int] = {}
    ends = []
    last_column = max(one, other)
    for row, line in zip(table.rows, table.lines, strict=True):
        if len(row) <= last_column or not row[one] or not row[other]:
            raise InputError(
                f"line {line} does not name two nodes: {' '.join(row)[:60]!r}; "
                "start it with # to skip it, or set --delimiter, --columns or --format"
            )
        ends.append(index.setdefault(row[one], len(index)))
        ends.append(index.setdefault(row[other], len(index)))
    if errors := index.keys() & SPREADSHEET_ERRORS:
        raise InputError(f"a link ends at {min(errors)}, which is a spreadsheet's error and not a node")
    above = zip(rows.cells, rows.lines[: rows.lines.index(first_line)], strict=False)
    if skipped := [line for row, line in above if row[0] in index and row != table.header]:
        warn(f"line {skipped[0]} names a node but stands above the table of links, and is not read")
    nodes, places = _distinct_names(list(index))
    network = Network(nodes, IndexedEdges(places[ends].reshape(-1, 2)), semicolons=rows.semicolons)
    network.link_attributes = _states(table, rows, options) | _electrical(table)
    network.link_headings = table.headings
    network.ends, network.switching = ends_in_words, switching
    network.equipment = Equipment.of(network.edges.pairs, *_names(table, source))
    network.is_circuit_list = lists_circuits(table)
    return network


def _names(table: LinkTable, source: Source) -> tuple[str, list[Any]]:
    """What the file calls each link: by the table and its index, by its name, or by its row."""
    title = source.sheet or stem(source.path)
    if table.headings and is_index(table.headings[0]) and 0 not in table.ends:
        return title, table.column(0)
    for column in map(table.place_of, LINK_NAMES):
        if column is not None and column not in table.ends:
            names = table.column(column)
            if names and len(names) == len(table.rows) and all(names):
                return title if not source.stands_alone and names[0].isdecimal() else "", names
    return "row" if source.stands_alone else f"{title} row", table.lines


def _find_table(source: Source, rows: Rows, options: ReadOptions, in_doubt: bool) -> LinkTable:
    layout = Layout(rows)
    if in_doubt:
        refuse_headed_positions(rows)
        refuse_other_shapes(rows, options, [rows.cells[number] for number in layout.sample])
    try:
        table = _table(layout, rows, options)
    except UnclearHeaderError:
        if in_doubt:  # the first row stands out because this is no table of links
            _doubt(_table(layout, rows, replace(options, header=False)), rows, source)
        raise
    doubts = _doubt(table, rows, source) if in_doubt else []
    for doubt in layout.doubts + doubts:
        warn(doubt)
    return table


def _doubt(table: LinkTable, rows: Rows, source: Source) -> list[str]:
    """Refuses what is no table of links, and returns what is merely uncertain."""
    refuse_other_tables(table, rows)
    return [*doubt_positions(table, source.stands_alone), *doubt_columns(table)]


def _table(layout: Layout, rows: Rows, options: ReadOptions) -> LinkTable:
    header, first, ends = layout.find(options)
    rows.require_values(ends)
    below = enumerate(rows.cells[first:], first)
    kept = [number for number, row in below if row != header and not layout.is_comment(row)]
    if not kept:
        raise InputError("the file holds no links")
    return LinkTable(header, [rows.cells[n] for n in kept], [rows.lines[n] for n in kept], ends)


def _without_loose_ends(table: LinkTable, rows: Rows, options: ReadOptions) -> LinkTable:
    """A row of units below the header has no ends, and a link that is out of service needs none."""
    one, other = table.ends
    loose = {
        place
        for place, row in enumerate(table.rows)
        if len(row) <= max(one, other) or not (row[one] and row[other])
    }
    if not loose or not table.header:
        return table
    states = LinkStates(_states(table, rows, options), table.headings, options)
    dead = loose & {
        place for name in states.used for place, verdict in states.verdicts(name).items() if verdict
    }
    if dead:
        warn(
            f"left out {len(dead)} row(s) that lack an end and are out of service, "
            f"such as line {table.lines[min(dead)]}"
        )
    first = table.rows[0]
    is_units = not any(first[end] for end in table.ends if end < len(first)) and not any(
        map(looks_numeric, first)
    )
    if is_units and len(table.rows) > 1:
        warn(f"line {table.lines[0]} names no nodes, and was taken for the units of the columns")
        dead.add(0)
    return table.with_rows([place for place in range(len(table.rows)) if place not in dead])


def _states(table: LinkTable, rows: Rows, options: ReadOptions) -> dict[str, dict[int, Any]]:
    """The columns that may tell a state."""
    asked, states = options.status, {}
    if rows.dictionaries and asked != "none":
        states = by_attribute(_parsed(rows.dictionaries.get(line, ""), options) for line in table.lines)
    for column, name in enumerate(table.headings):
        if column in table.ends or is_index(name):
            continue
        cells = (row[column] for row in table.rows if column < len(row))
        if is_asked_for(name, asked) or may_tell_state(name, cells, options.dead or ()):
            if asked != "none" and (has_state_heading(name) or is_asked_for(name, asked)):
                rows.require_values([column])
            states[name] = {place: row[column] for place, row in enumerate(table.rows) if column < len(row)}
    return states


def _electrical(table: LinkTable) -> dict[str, dict[int, Any]]:
    reactance, rating = electrical_headings(table.headings)
    columns = {}
    for heading in filter(None, (reactance, rating)) if reactance else ():
        column = table.headings.index(heading)
        columns[heading] = {place: row[column] for place, row in enumerate(table.rows) if column < len(row)}
    return columns


def _parsed(dictionary: str, options: ReadOptions) -> dict[str, Any]:
    """Parsing is slow, so only a dictionary that may tell a state is parsed."""
    pairs = re.findall(r"""['"]([^'"]+)['"]:\s*(?:['"]([^'"]*))?""", dictionary)
    if not any(_is_telling(key, word, options.status, tuple(options.dead or ())) for key, word in pairs):
        return {}
    with contextlib.suppress(ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return {str(key): value for key, value in dict(ast.literal_eval(dictionary)).items()}
    raise InputError(
        f"cannot tell from {dictionary[:60]!r} if a link is in service; --status none ignores it"
    )


@lru_cache(1024)
def _is_telling(key: str, word: str, asked: str | None, dead: tuple[str, ...]) -> bool:
    return is_asked_for(key, asked) or may_tell_state(key, [word], dead)


def _distinct_names(names: list[str]) -> tuple[list[Label], NDArray[np.int32]]:
    """Spellings that look the same are one node, named as first typed. Other letter case is another node."""
    spellings: dict[str, int] = {}
    places = np.array([spellings.setdefault(as_seen(name), len(spellings)) for name in names], np.int32)
    kept = [names[first] for first in np.unique(places, return_index=True)[1].tolist()]
    by_case = {name.casefold(): name for name in kept}
    if len(by_case) < len(kept):
        one = next(name for name in kept if by_case[name.casefold()] != name)
        warn(f"{one!r} and {by_case[one.casefold()]!r} differ only in letter case, and stay two nodes")
    if floated := [name for name in kept if name.endswith(".0") and name[:-2] in spellings]:
        warn(f"{floated[0]!r} and {floated[0][:-2]!r} stay two nodes; if they are one, spell them alike")
    if placeholders := [name for name in kept if PLACEHOLDERS.fullmatch(name)]:
        warn(
            f"{placeholders[0]!r} is taken for one node; "
            "if it means that an end is not known, remove those links"
        )
    if rounded := [name for name in kept if ROUNDED.fullmatch(name)]:
        warn(
            f"the name {rounded[0]!r} has lost its digits, so several nodes may have become one; "
            "export the ids as text"
        )
    return list(kept), places
