"""pandapower networks: as objects, as JSON and as workbooks."""

import json
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from biconpart.instances.coordinates import LONLAT, looks_like_a_map
from biconpart.instances.equipment import Switch
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.grids import pandapower_tables as tables
from biconpart.instances.formats.grids.grid import Condition, Grid
from biconpart.instances.formats.grids.pandapower_branches import Branches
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
}
NOT_LINKS = {"dcline": "DC line(s)", "line_dc": "line(s) of the DC grid"} | {
    name: f"converter(s) of the table {name}" for name in ("vsc", "b2b_vsc", "vsc_stacked", "vsc_bipolar")
}
NOT_COUNTED = ("motor", "storage", "asymmetric_sgen")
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
        return _network(partial(tables.of_workbook, source.book), source.options)
    return _network(partial(tables.of_json, tables.unwrapped(source.json)), source.options)


def from_object(net: Any, options: ReadOptions) -> Network:
    network = _network(partial(tables.of_object, net), options)
    network.origins = ["a pandapower network"]
    return network


def _network(stored: Callable[[str], Table], options: ReadOptions) -> Network:
    def table(name: str) -> Table:
        return tables.in_megawatts(name, stored(name))

    try:
        buses = table("bus")
        if not buses:
            raise InputError("the pandapower network has no buses")
        dead = (bus for bus, row in buses.items() if not row["in_service"] and options.status != "none")
        grid = Grid(buses, dead, "out of service", options)
        _add_links(grid, table, Branches(buses))
        sources = _add_power(grid, table)
        drawn = table("bus_geodata")
        for bus, row in buses.items():
            x, y = _position(row.get("geo")) or (drawn.get(bus, {}).get(axis) for axis in "xy")
            grid.describe(bus, name=row.get("name"), x=x, y=y)
        network = grid.network({what: len(list(_live(table(name)))) for name, what in NOT_LINKS.items()})
    except InputError:
        raise
    except KeyError as error:
        raise InputError(
            f"a table has no column {error}; load the network in pandapower and save it again"
        ) from None
    except (TypeError, ValueError, OverflowError, AttributeError) as error:
        raise InputError(f"a table of the pandapower network is damaged: {error}") from None
    network.roots = sources or None
    # GeoJSON asks for longitude and latitude, but pandapower keeps drawings in it too.
    xs, ys = (network.attributes.get(axis, {}) for axis in "xy")
    points = as_points([(x, ys.get(place)) for place, x in xs.items()])
    if points is not None and looks_like_a_map(points) and np.nanmax(np.ptp(points, axis=0)) < WIDEST_GRID:
        network.coordinates = LONLAT
    return network


def _live(rows: Table) -> Iterator[dict[str, Any]]:
    return (row for row in rows.values() if row["in_service"])


def _add_links(grid: Grid, table: Callable[[str], Table], branches: Branches) -> None:
    switches: dict[tuple[str, Any], dict[Any, list[Switch]]] = {}  # by branch, and then by bus
    for key, row in table("switch").items():
        switch = Switch(f"switch {key}", bool(row["closed"]))
        if row["et"] == "b":
            condition, (branch,) = _condition(True, [switch]), branches.of("switch", row)
            grid.link(switch.name, row["bus"], row["element"], condition, branch, switches=[switch])
        else:
            switches.setdefault((row["et"], row["element"]), {}).setdefault(row["bus"], []).append(switch)
    for name, (one, other, letter) in BRANCHES.items():
        for key, row in table(name).items():
            own = [switch for at_bus in switches.get((letter or "", key), {}).values() for switch in at_bus]
            circuits = int(row.get("parallel") or 1)
            condition, (branch,) = _condition(row["in_service"], own), branches.of(name, row)
            grid.link(f"{name} {key}", row[one], row[other], condition, branch, circuits, own)
    for key, row in table("trafo3w").items():
        by_bus = switches.get(("t3", key), {})
        buses = (row[f"{side}_bus"] for side in ("hv", "mv", "lv"))
        windings = ((bus, _condition(row["in_service"], by_bus.get(bus, []))) for bus in buses)
        grid.star(f"trafo3w {key}", windings, branches.of("trafo3w", row), by_bus)


def _condition(in_service: bool, switches: list[Switch]) -> Condition:
    if not in_service:
        return Condition.DEAD
    return Condition.LIVE if all(switch.is_closed for switch in switches) else Condition.OPEN


def _add_power(grid: Grid, table: Callable[[str], Table]) -> list[Any]:
    """Returns the buses of the external grids and of the slack generators."""
    for name, columns in LOADS.items():
        for row in _live(table(name)):
            grid.add("load", row["bus"], _megawatts(row, columns))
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
