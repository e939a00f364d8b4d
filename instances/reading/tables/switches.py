"""pandapower's table of switches, which join buses or open the branches of other tables."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from biconpart.instances.equipment import IDLE_TIE, Equipment, Switch
from biconpart.instances.errors import InputError
from biconpart.instances.formats.columns import by_heading
from biconpart.instances.formats.text.names import NO
from biconpart.instances.reading.tables.links import LinkTable

Switches = Mapping[tuple[str, str, str], list[Switch]]  # by the letter of a table, an index in it, and a bus


def bus_switches(links: LinkTable) -> tuple[LinkTable, Switches]:
    """Only a switch between two buses is a link. The `element` of the others is a branch, and no bus."""
    columns = by_heading(links.table.columns)
    if "closed" not in columns:
        raise InputError("a table of pandapower's switches needs its column 'closed'")
    columns["closed"].require_usable()
    kinds, elements, buses, closed = (columns[name].cells for name in ("et", "element", "bus", "closed"))
    others = defaultdict(list)
    for row, key in enumerate(links.index or range(len(kinds))):
        if kinds[row] != "b":
            switch = Switch(f"switch {key}", closed[row].casefold() not in NO)
            others[kinds[row], elements[row], buses[row]].append(switch)
    return links.only([row for row, kind in enumerate(kinds) if kind == "b"]), others


def with_switches(equipment: Equipment, links: LinkTable, switches: Switches) -> Equipment:
    """A branch with an open switch is a tie."""
    letter = links.preset and links.preset.switched_as
    if letter is None:
        letter = {"from_bus": "l", "hv_bus": "t"}.get(links.end_columns[0].heading)
    if not any(kind == letter for kind, _, _ in switches):
        return equipment
    if links.index is None:
        raise InputError(f"switches name the rows of {links.title!r} by their index; export it with that")
    state, own = equipment.state.copy(), equipment.switches.copy()
    ends = zip(*(end.cells for end in links.end_columns), strict=True)
    for row, (key, buses) in enumerate(zip(links.index, ends, strict=True)):
        own[row] = tuple(switch for bus in buses for switch in switches.get((str(letter), key, bus), ()))
        if not all(switch.is_closed for switch in own[row]):
            state[row] = IDLE_TIE
    return replace(equipment, state=state, switches=own)
