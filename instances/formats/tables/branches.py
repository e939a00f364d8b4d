"""Tables from power system tools, in which a row is not always one link."""

import re
from dataclasses import replace

from biconpart.instances.equipment import Switch
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.network import Switching
from biconpart.instances.formats.ratings import electrical_headings
from biconpart.instances.formats.state_words import CIRCUITS
from biconpart.instances.formats.tables.link_layout import LinkTable
from biconpart.instances.formats.text.names import NO, is_index, plain_name
from biconpart.instances.formats.text.rows import Row, Rows

SEVERAL = re.compile(r"([2-9]|[1-9]\d)([.,]0)?")
MIDDLE_WINDING = ("mvbus", "busmv", "nodemv", "mvnode")
GRID_HEADINGS = (*CIRCUITS, "circuit", "ckt", "voltlvl", "loadingmax")
SWITCHED = {("frombus", "tobus"): "l", ("hvbus", "lvbus"): "t"}  # the letter by which a switch names a table


def lists_circuits(table: LinkTable) -> bool:
    """A grid's tables give each branch once, in either direction. Those of roads and radios give each way."""
    ends = [plain_name(name) for name in table.ends_in_words]
    joins_buses = all(re.search("bus|hv|lv", end) for end in ends)
    return joins_buses or table.place_of(*GRID_HEADINGS) is not None or _has_reactances(table)


def _has_reactances(table: LinkTable) -> bool:
    return electrical_headings(table.headings)[0] is not None


def as_circuits(table: LinkTable, rows: Rows) -> tuple[LinkTable, Switching]:
    """The table with one row for each circuit."""
    ends = tuple(plain_name(name) for name in table.ends_in_words)
    if ends == ("bus", "element") and (kind := table.place_of("et")) is not None:
        return _bus_switches(table, kind, rows)
    letter = SWITCHED.get((ends[0], ends[1]))
    if (middle := table.place_of(*MIDDLE_WINDING)) is not None and middle not in table.ends:
        table, letter = _windings(table, middle), "t3"
    table, switching = _with_parallels(table), Switching()
    if letter and (is_index(table.headings[0]) or table.place_of("index", "idx", "id") == 0):
        for link, row in enumerate(table.rows):
            for end in table.ends:
                switching.terminals.setdefault((letter, row[0], _cell(row, end)), []).append(link)
    return table, switching


def _bus_switches(table: LinkTable, kind: int, rows: Rows) -> tuple[LinkTable, Switching]:
    """Only a switch between two buses is a link. The `element` of the others is a branch, and no bus."""
    if (closed := table.place_of("closed")) is None:
        raise InputError("a table of pandapower's switches needs its column 'closed'")
    rows.require_values([closed])
    bus, element = table.ends
    switching = Switching()
    has_index = is_index(table.headings[0]) or table.place_of("index", "idx", "id") == 0
    for number, row in enumerate(table.rows):
        if _cell(row, kind) != "b":
            switch = Switch(
                f"switch {row[0] if has_index else number}", _cell(row, closed).casefold() not in NO
            )
            terminal = _cell(row, kind), _cell(row, element), _cell(row, bus)
            switching.switches.setdefault(terminal, []).append(switch)
    kept = [number for number, row in enumerate(table.rows) if _cell(row, kind) == "b"]
    return table.with_rows(kept), switching


def _windings(table: LinkTable, middle: int) -> LinkTable:
    """A three-winding transformer is a node of its own. As a triangle it would look like a cycle."""
    one, other = table.ends
    rows, lines = [], []
    for number, (row, line) in enumerate(zip(table.rows, table.lines, strict=True)):
        for winding in (one, middle, other):
            cells = {one: f"trafo3w {number if one == 0 else row[0]}", other: _cell(row, winding)}
            rows.append(tuple(cells.get(place, cell) for place, cell in enumerate(row)))
            lines.append(line)
    warn(f"added {len(table.rows)} node(s), one for each three-winding transformer")
    return replace(table, rows=rows, lines=lines)


def _with_parallels(table: LinkTable) -> LinkTable:
    """A row that stands for two or more circuits is listed again: once or, for a flow, for each."""
    column = table.place_of(*CIRCUITS)
    if column is None or column in table.ends:
        return table
    is_for_flows = _has_reactances(table)
    again = []
    for number, row in enumerate(table.rows):
        if several := SEVERAL.fullmatch(_cell(row, column)):
            again += [number] * (int(several[1]) - 1 if is_for_flows else 1)
    return table.with_rows([*range(len(table.rows)), *again])


def _cell(row: Row, place: int) -> str:
    return row[place] if place < len(row) else ""
