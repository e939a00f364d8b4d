"""PSS/E's .raw files, versions 30 to 35."""

import re
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from networkx.utils import UnionFind

from biconpart.instances.doubts import doubt
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.grids.grid import Branch, Condition, Grid
from biconpart.instances.formats.grids.psse_branches import Branches
from biconpart.instances.formats.grids.psse_records import Record, Sections
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.source import Source

# Where each version has what moves about, counted from 0: a branch's status, a generator's, and its Pmax.
PLACES = dict.fromkeys((30, 31, 32, 33), (13, 14, 16)) | {34: (23, 14, 16), 35: (23, 15, 17)}
SWITCH_STATUS, TRANSFORMER_STATUS = 16, 11
DISTRIBUTED_POWER, DISTRIBUTED_STATUS = 14, 16  # in a load, from version 34
SCHEDULED_POWER = 13  # in an induction machine
WINDING_OUT = (4, 2, 3)  # the status that takes out the first, the second and the third winding alone
ISOLATED = 4
UNLIMITED = 9999  # the Pmax of a generator that gives none
SIGN = r"(?i)^ *0 */ *end of (system-wide|bus) data|\A(@!.*\n)?.*/ *PSS\W*(R|tm)?\W*E"
CONVERT = "save it as one of the versions 30 to 35, or convert it with MATPOWER's psse2mpc"
ONLY_CHANGES = "it holds changes to a PSS/E case, and not the case; save the whole case"

# Where equipment meets a bus: that bus, its other buses, its id, and L, M or B for load, machine or branch.
Terminal = tuple[int, frozenset[int], str, str]


class _Buses:
    """A record names a bus by its number, or in quotes by its name and voltage."""

    def __init__(self, records: list[Record]) -> None:
        self._named: dict[str, list[Record]] = defaultdict(list)
        for record in records:
            self._named[record.text(1)].append(record)

    def __call__(self, record: Record, place: int, default: int | None = None) -> int:
        text = record.text(place)
        if re.fullmatch(r"[-+]?\d*\.?\d*", text):
            return record.bus_number(place, default)
        found = [bus for name in {text, text.removeprefix("-")} for bus in self._matching(name)]
        if len(found) != 1:
            raise InputError(
                f"line {record.line}: {text[:30]!r} is the name of {len(found)} buses, and not of one"
            )
        return found[0].bus_number(0)

    def _matching(self, text: str) -> list[Record]:
        found = list(self._named.get(text, ()))
        for cut in range(1, len(text)):
            if re.fullmatch(r" *\d+\.?\d*", text[cut:]) and text[cut - 1] != " ":
                named = self._named.get(text[:cut], ())
                found += [bus for bus in named if abs(bus.number(2, 0) - Decimal(text[cut:])) < 0.01]
        return found


def read(source: Source) -> Network:
    """Buses and branches in service, with `load` (PL, IP, YP and the shunts' GL) and `generation` (PT)."""
    file = Sections(source.text)
    version = _version(file)
    if not file.heading.number(0, 0):
        return _read_case(file, version, source.options)
    try:
        network = _read_case(file, version, source.options)
    except InputError as error:
        raise InputError(f"{ONLY_CHANGES} ({error})") from None
    if not len(network.edges.pairs):
        raise InputError(ONLY_CHANGES)
    warn("it is marked as changes to a case (IC = 1), but lists all its buses, and was read as a case")
    return network


def _version(file: Sections) -> int:
    """Up to version 30 only a comment gives it, if anything does."""
    remark = re.search(r"(?i)PSS\W*(?:R|tm)?\W*E\W*(\d\d)\b|rawd(\d\d)", file.heading.comment)
    stated = file.heading.text(2).partition(".")[0] or (remark and (remark[1] or remark[2]))
    if not stated and file.records and len(file.records[-1].fields) == 11:
        warn("the PSS/E file states no version, and was read as version 30")
        return 30
    if not stated or not stated.isdecimal() or int(stated[:9]) not in PLACES:
        raise InputError(
            f"it is a PSS/E file of version {(stated or 'unknown')[:10]}, which is not read; {CONVERT}"
        )
    return int(stated)


def _read_case(file: Sections, version: int, options: ReadOptions) -> Network:
    branch_status, generator_status, generator_most = PLACES[version]
    # Settings for the whole system, such as GENERAL, may stand before the buses.
    opening = file.records[-1].text(0) if file.records else ""
    if version > 33 and (opening == "0" or opening.isalpha()):
        file.skip()
    buses = list(file.section())
    if not buses:
        raise InputError("the PSS/E case has no buses")
    bus = _Buses(buses)
    branches = Branches(version, file.heading, buses)
    isolated = (record.bus_number(0) for record in buses if record.number(3, 1) == ISOLATED)
    grid = Grid((record.bus_number(0) for record in buses), isolated, "of type 4", options)
    for record in buses:
        grid.describe(record.bus_number(0), name=record.text(1))
    loads = [load for load in file.section() if load.is_live(2)]
    for load in loads:
        grid.add("load", bus(load, 0), sum(load.number(place, 0) for place in (5, 7, 9)))
    if version > 33 and (count := sum(map(_generates, loads))):
        warn(f"the distributed generation of {count} load(s) counts neither as load nor as generation")
    for record in buses if version == 30 else ():
        grid.add("load", record.bus_number(0), record.number(4, 0))
    for shunt in file.section() if version > 30 else ():
        if shunt.is_live(2):
            grid.add("load", bus(shunt, 0), shunt.number(3, 0))
    live = {_terminal(bus(load, 0), [], load.text(1), "L") for load in loads}
    for generator in file.section():
        if generator.is_live(generator_status):
            grid.add("generation", bus(generator, 0), generator.number(generator_most, UNLIMITED))
            live.add(_terminal(bus(generator, 0), [], generator.text(1), "M"))
    for branch in file.section():
        if version == 30 and "." in branch.text(branch_status):  # older ones have a shunt in that place
            raise InputError(f"line {branch.line} is no branch of PSS/E version 30; {CONVERT}")
        ends = bus(branch, 0), bus(branch, 1)
        condition = _condition(branch.is_live(branch_status))
        grid.link(_name("branch", ends, branch.text(2)), *ends, condition, branches.line(branch))
        if condition is Condition.LIVE:
            live |= {_terminal(end, ends, branch.text(2), "B") for end in ends}
    if version > 33 and "transformer" not in file.next_is:
        for switch in file.section():
            ends = bus(switch, 0), bus(switch, 1)
            condition = Condition.LIVE if switch.is_live(SWITCH_STATUS) else Condition.OPEN
            grid.link(_name("switch", ends, switch.text(2)), *ends, condition, branches.switch(switch))
    for transformer in file.section():
        terminals = [bus(transformer, 0), bus(transformer, 1), bus(transformer, 2, 0)]
        # Its impedances and windings, which may well begin with 0.
        details = [file.take() for _ in range(4 if terminals[2] else 3)]
        _add_transformer(grid, transformer, terminals, branches.transformer(transformer, details, terminals))
        if transformer.number(TRANSFORMER_STATUS, 1):
            live |= {_terminal(end, terminals, transformer.text(3), "B") for end in terminals}
    return grid.network(_later_sections(grid, file, set() if options.keeps_all else live))


def _terminal(bus: int, ends: Iterable[int], identifier: str, kind: str) -> Terminal:
    return bus, frozenset(ends) - {0, bus}, identifier or "1", kind


def _name(kind: str, buses: Iterable[int], circuit: str) -> str:
    return f"{kind} {'-'.join([*map(str, buses), circuit or '1'])}"


def _condition(is_live: bool) -> Condition:
    return Condition.LIVE if is_live else Condition.OFF


def _generates(load: Record) -> bool:
    return bool(load.number(DISTRIBUTED_POWER, 0) and load.number(DISTRIBUTED_STATUS, 1))


def _add_transformer(grid: Grid, record: Record, buses: list[int], branches: list[Branch]) -> None:
    if buses[2]:
        status = record.number(TRANSFORMER_STATUS, 1)
        windings = (
            (bus, _condition(status not in (0, out))) for bus, out in zip(buses, WINDING_OUT, strict=True)
        )
        grid.star(_name("transformer", buses, record.text(3)), windings, branches)
    else:
        name = _name("transformer", buses[:2], record.text(3))
        grid.link(name, buses[0], buses[1], _condition(record.is_live(TRANSFORMER_STATUS)), branches[0])


def _later_sections(grid: Grid, file: Sections, live: set[Terminal]) -> dict[str, int]:
    """Counts what is no link, and takes positions from the substations."""
    file.skip(optional=True)  # areas
    others = {"DC line(s)": (file.skip(optional=True) + file.skip(optional=True)) // 3}
    # From here on records vary in length, so only the comments that PSS/E writes tell the sections apart.
    while file.records and file.records[-1].text(0).upper() != "Q":
        if "multi-terminal" in file.next_is:
            others["record(s) of multi-terminal DC lines"] = file.skip(optional=True)
        elif "facts" in file.next_is:
            others["FACTS device(s) in series"] = sum(
                r.text(2) not in ("", "0") for r in file.section(optional=True)
            )
        elif "induction" in file.next_is:
            _add_induction_machines(grid, list(file.section(optional=True)))
        elif file.next_is.strip() == "substation data":
            _add_substations(grid, file, live)
            break
        else:
            file.skip(optional=True)
    return others


def _add_induction_machines(grid: Grid, machines: list[Record]) -> None:
    """A motor's scheduled power is load."""
    motors = [machine for machine in machines if machine.number(SCHEDULED_POWER, 0) > 0]
    for motor in motors:
        if motor.is_live(2):
            grid.add("load", motor.bus_number(0), motor.number(SCHEDULED_POWER))
    if others := len(machines) - len(motors):
        warn(f"{others} induction machine(s) draw no power, and count neither as load nor as generation")


def _add_substations(grid: Grid, file: Sections, live: set[Terminal]) -> None:
    for station in file.section(optional=True):
        latitude, longitude = float(station.number(2, 0)), float(station.number(3, 0))
        for node in file.section():
            if latitude or longitude:
                grid.describe(node.bus_number(2), lon=longitude, lat=latitude)
        _doubt_split_buses(list(file.section()), list(file.section()), live)


def _doubt_split_buses(switches: list[Record], terminals: list[Record], live: set[Terminal]) -> None:
    """Open switches inside a substation may part a bus's equipment, and then it is not one node."""
    closed = [switch for switch in switches if switch.text(5) != "0"]
    if len(closed) == len(switches):
        return
    sections = UnionFind()
    for switch in closed:
        sections.union(switch.text(0), switch.text(1))
    section_of: dict[int, str] = {}
    for terminal in terminals:
        bus, kind = terminal.bus_number(0), terminal.text(2).upper()
        is_branch = kind in ("B", "2", "3")
        last = 3 + (2 if kind == "3" else is_branch)
        ends = [terminal.bus_number(place) for place in range(3, last)]
        if _terminal(bus, ends, terminal.text(last), "B" if is_branch else kind) not in live:
            continue
        section = sections[terminal.text(1)]
        if section_of.setdefault(bus, section) != section:
            doubt(
                f"line {terminal.line}: open switches in its substation split bus {bus}",
                {
                    "for the grid as it is switched, save the case with each section as a bus of its own": {},
                    "to take each bus whole, and to keep all that is out of service too": {"status": "none"},
                },
            )
            return
