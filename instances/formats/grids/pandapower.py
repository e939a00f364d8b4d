"""pandapower networks: as objects, as JSON and as workbooks."""

import json
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from biconpart.instances.coordinates import LONLAT, looks_like_a_map
from biconpart.instances.equipment import Switch
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.grids import pandapower_tables as tables
from biconpart.instances.formats.grids.grid import SWITCH, Branch, Condition, Grid
from biconpart.instances.formats.grids.pandapower_branches import SIDES, Element, converted_branches
from biconpart.instances.formats.grids.pandapower_tables import GENERATORS, Table
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.workbook import Workbook
from biconpart.instances.instance import as_points

# For each table, the columns of its ends and the letter by which a switch names it.
BRANCHES = {
    "line": ("from_bus", "to_bus", "l"),
    "trafo": ("hv_bus", "lv_bus", "t"),
    "impedance": ("from_bus", "to_bus", None),
    "tcsc": ("from_bus", "to_bus", None),
}
LOADS = {
    "load": ("p_mw",),
    "asymmetric_load": ("p_a_mw", "p_b_mw", "p_c_mw"),
    "ward": ("ps_mw", "pz_mw"),
    "xward": ("ps_mw", "pz_mw"),
    "shunt": ("p_mw",),
    "motor": ("pn_mech_mw",),
}
NOT_LINKS = {"dcline": "DC line(s)", "line_dc": "line(s) of the DC grid"} | {
    name: f"converter(s) of the table {name}" for name in ("vsc", "b2b_vsc", "vsc_stacked", "vsc_bipolar")
}
NOT_COUNTED = ("storage", "asymmetric_sgen")
RATED_BY = ("max_i_ka", "sn_mva", "sn_hv_mva")
NO_FLOWS = "the network was read without its loads, and so without its ratings; read it with weights='load'"
WIDEST_GRID = 5  # degrees; what spreads further is left to --coordinates, since a drawing may too
DIGITS = 6  # of a megawatt; below a watt there is only binary rounding


def is_pandapower(value: object) -> bool:
    return any(kind.__name__ == "pandapowerNet" for kind in type(value).__mro__)


def is_its_json(source: Source) -> bool:
    if "_class" in source.json_keys:
        return source.json["_class"] == "pandapowerNet"
    buses = source.json["bus"] if "bus" in source.json_keys else None  # version 1 has no wrapper
    return isinstance(buses, dict) and ("vn_kv" in buses or buses.get("_class") == "DataFrame")


def is_its_workbook(source: Source) -> bool:
    """With --sheet, it is read as the tables that it holds."""
    book = source.book
    if not isinstance(book, Workbook) or source.options.sheet or "bus" not in book.names:
        return False
    return any(not row[0] and {"vn_kv", "in_service"} <= set(row) for row in book.rows("bus").cells[:1])


def read(source: Source) -> Network:
    if isinstance(source.book, Workbook):
        stored, version = partial(tables.of_workbook, source.book), tables.version_of_workbook(source.book)
    else:
        content = tables.unwrapped(source.json)
        stored, version = partial(tables.of_json, content), tables.version_of(content)
    return _network(stored, version, source.options, source.has_loads)


def from_object(net: Any, options: ReadOptions, has_loads: bool) -> Network:
    return _network(partial(tables.of_object, net), tables.version_of(net), options, has_loads)


def _network(stored: Callable[[str], Table], version: str, options: ReadOptions, has_loads: bool) -> Network:
    """Only loads make the ratings matter, and those take a second or two, as pandapower must be imported."""
    table = cache(lambda name: tables.in_megawatts(name, stored(name)))
    try:
        buses = table("bus")
        if not buses:
            raise InputError("the pandapower network has no buses")
        dead = (bus for bus, row in buses.items() if not row["in_service"] and not options.keeps_all)
        grid = Grid(buses, dead, "out of service", options)
        branches, flaw = _converted(stored, version) if has_loads else ({}, NO_FLOWS)
        _add_links(grid, table, branches)
        sources = _add_power(grid, table)
        points = _add_positions(grid, table)
        network = grid.network({what: len(list(_live(table(name)))) for name, what in NOT_LINKS.items()})
    except InputError:
        raise
    except KeyError as error:
        raise InputError(
            f"a table has no column {error}; load the network in pandapower and save it again"
        ) from None
    except (TypeError, ValueError, ArithmeticError, AttributeError) as error:
        raise InputError(f"a table of the pandapower network is damaged: {error}") from None
    # GeoJSON asks for longitude and latitude, but pandapower keeps drawings in it too.
    is_a_map = points is not None and looks_like_a_map(points) and np.ptp(points, axis=0).max() < WIDEST_GRID
    return replace(
        network,
        equipment=network.equipment and replace(network.equipment, flaw=flaw),
        coordinates=LONLAT if is_a_map else None,
        terms={"roots": sources} if sources else {},
    )


def _converted(
    stored: Callable[[str], Table], version: str
) -> tuple[dict[Element, list[Branch]], str | None]:
    """The branches, or why they are not known."""
    try:
        return converted_branches(stored, version), None
    except InputError as error:
        return {}, str(error)


def _add_positions(grid: Grid, table: Callable[[str], Table]) -> Any:
    """With the names. Returns those that are known."""
    known = []
    for bus, row in table("bus").items():
        x, y = _position(row.get("geo")) or (table("bus_geodata").get(bus, {}).get(axis) for axis in "xy")
        grid.describe(bus, name=row.get("name"), x=x, y=y)
        if x is not None and y is not None:
            known.append((x, y))
    return as_points(known)


def _live(rows: Table) -> Iterator[dict[str, Any]]:
    return (row for row in rows.values() if row["in_service"])


def _add_links(grid: Grid, table: Callable[[str], Table], converted: dict[Element, list[Branch]]) -> None:
    switches: dict[Element, dict[Any, list[Switch]]] = {}  # by branch, and then by bus
    weakest: dict[tuple[Element, Any], float] = {}  # the rating of those at a branch's end

    def branches(name: str, key: Any, row: dict[str, Any]) -> list[Branch]:
        is_rated = any(row.get(column) for column in RATED_BY)
        return converted.get((name, key)) or [Branch(math.nan, math.nan if is_rated else 0)] * 3

    def behind_switches(branch: Branch, element: Element, buses: Iterable[Any], circuits: int) -> Branch:
        least = min(weakest.get((element, bus), math.inf) for bus in buses) / circuits
        return branch._replace(rating=min(branch.rating or math.inf, least))

    for key, row in table("switch").items():
        switch = Switch(f"switch {key}", bool(row["closed"]))
        rating = math.sqrt(3) * (row.get("in_ka") or math.inf) * table("bus")[row["bus"]]["vn_kv"]
        if row["et"] == "b":
            branch = converted.get(("switch", key), [SWITCH])[0]._replace(rating=rating)
            condition = _condition(True, [switch])
            grid.link(switch.name, row["bus"], row["element"], condition, branch, switches=[switch])
        else:
            element = row["et"], row["element"]
            switches.setdefault(element, {}).setdefault(row["bus"], []).append(switch)
            weakest[element, row["bus"]] = min(rating, weakest.get((element, row["bus"]), math.inf))
    for name, (one, other, letter) in BRANCHES.items():
        for key, row in table(name).items():
            element, ends = (letter or "", key), (row[one], row[other])
            own = [switch for at_bus in switches.get(element, {}).values() for switch in at_bus]
            circuits = int(row.get("parallel") or 1)
            branch = behind_switches(branches(name, key, row)[0], element, ends, circuits)
            grid.link(f"{name} {key}", *ends, _condition(row["in_service"], own), branch, circuits, own)
    for key, row in table("trafo3w").items():
        by_bus = switches.get(("t3", key), {})
        buses = [row[f"{side}_bus"] for side in SIDES]
        windings = ((bus, _condition(row["in_service"], by_bus.get(bus, []))) for bus in buses)
        rated = zip(branches("trafo3w", key, row), buses, strict=True)
        own_branches = [behind_switches(branch, ("t3", key), [bus], 1) for branch, bus in rated]
        grid.star(f"trafo3w {key}", windings, own_branches, by_bus)


def _condition(in_service: bool, switches: list[Switch]) -> Condition:
    if not in_service:
        return Condition.DEAD
    return Condition.LIVE if all(switch.is_closed for switch in switches) else Condition.OPEN


def _add_power(grid: Grid, table: Callable[[str], Table]) -> list[Any]:
    """Returns the buses of the external grids and of the slack generators."""
    for name, columns in LOADS.items():
        for row in _live(table(name)):
            grid.add("load", row["bus"], _megawatts(_as_drawn(name, row, table), columns))
    sources = []
    for name in GENERATORS:
        for row in _live(table(name)):
            most = row.get("max_p_mw")
            if most is None or math.isnan(most):
                most = math.inf if name == "ext_grid" else _megawatts(row, ("p_mw",))
            grid.add("generation", row["bus"], round(most, DIGITS))
            if (name == "ext_grid" or row.get("slack")) and grid.has(row["bus"]):
                sources.append(int(row["bus"]))
    for name in NOT_COUNTED:
        if count := len(list(_live(table(name)))):
            warn(f"the {count} row(s) of the table {name} count neither as load nor as generation")
    return list(dict.fromkeys(sources))


def _as_drawn(name: str, row: dict[str, Any], table: Callable[[str], Table]) -> dict[str, Any]:
    """A motor's or a shunt's row, scaled to the real power that it draws at nominal voltage."""
    if name == "motor":
        return row | {"scaling": row["scaling"] * row["loading_percent"] / row["efficiency_percent"]}
    if name != "shunt":
        return row
    voltage = table("bus")[row["bus"]]["vn_kv"]
    scaling = (voltage / (row.get("vn_kv") or voltage)) ** 2
    if not row.get("step_dependency_table"):
        return row | {"p_mw": row["p_mw"] or 0, "scaling": scaling * row["step"]}
    steps = {
        (own["id_characteristic"], own["step"]): own for own in table("shunt_characteristic_table").values()
    }
    return steps[row["id_characteristic_table"], row["step"]] | {"scaling": scaling}


def _megawatts(row: dict[str, Any], columns: tuple[str, ...]) -> float:
    return round(float(sum(row[column] for column in columns)) * row.get("scaling", 1), DIGITS)


def _position(geo: object) -> list[Any] | None:
    """Of a GeoJSON point, which pandapower keeps as text. A busbar that is a line has its first."""
    try:
        point = geo
        while isinstance(point, str):  # a workbook has it quoted twice
            point = json.loads(point)
    except (ValueError, RecursionError):
        return None
    found = point.get("coordinates") if isinstance(point, dict) else None
    while isinstance(found, list) and found and isinstance(found[0], list):
        found = found[0]
    return found[:2] if isinstance(found, list) and len(found) >= 2 else None
