"""The reactances and ratings of pandapower's branches, from its own converter.

It gets a new network that holds only numbers and words from the tables, so no file can make it run code.
"""

import contextlib
import logging
import math
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.grids.grid import Branch
from biconpart.instances.formats.grids.pandapower_tables import Table

Element = tuple[str, Any]  # a table, and an index in it

SIDES = ("hv", "mv", "lv")
CONVERTED = ("line", "trafo", "trafo3w", "impedance", "switch")  # in the order of the converter's branches
REACTANCE, RATING, TAP = 3, 5, 8  # its columns, which are MATPOWER's


def converted_branches(table: Callable[[str], Table], version: str) -> dict[Element, list[Branch]]:
    """Of one circuit, or of each of three windings, per unit on 1 MVA. `version` is that of the tables."""
    try:
        from pandapower.converter.pypower import to_ppc
    except ImportError:
        raise InputError(
            "its ratings need pandapower itself; in a clone, run pip install '.[pandapower]'"
        ) from None
    try:
        with _quietly():
            net = _with_all_in_service(table, version)
            put_phase_shifters_at_neutral(net)
            rows = iter(to_ppc(net, check_connectivity=False, init="flat", mode="pf")["branch"].real.tolist())
    except Exception as error:  # it raises whatever pandas and numpy do
        raise InputError(f"pandapower cannot convert the network's branches: {error!r}") from None
    branches: dict[Element, list[Branch]] = {}
    for name in CONVERTED:
        for winding in SIDES if name == "trafo3w" else (None,):
            for key in net[name].index.tolist():
                row = next(rows)
                rating = row[RATING] / _off_nominal(net, name, key, winding)
                branches.setdefault((name, key), []).append(Branch(row[REACTANCE] * row[TAP], rating))
    return branches


def put_phase_shifters_at_neutral(net: Any) -> None:
    """A tap at 0 or 180 degrees changes only the voltage, and stays where it is."""
    net.trafo["shift_degree"] = 0.0
    net.trafo3w[["shift_mv_degree", "shift_lv_degree"]] = 0.0
    if "trafo_characteristic_table" in net:
        net.trafo_characteristic_table["angle_deg"] = 0.0
    for frame in (net.trafo, net.trafo3w):
        for tap in (tap for tap in ("tap", "tap2") if f"{tap}_step_degree" in frame):
            shifts = frame[f"{tap}_step_degree"].astype(float).fillna(0) % 180 != 0
            if f"{tap}_changer_type" in frame:
                shifts |= frame[f"{tap}_changer_type"].isin(["Ideal"])
            frame.loc[shifts, f"{tap}_pos"] = frame.loc[shifts, f"{tap}_neutral"]


def _with_all_in_service(table: Callable[[str], Table], version: str) -> Any:
    """A plan may switch on any branch. A switch is a branch only if it joins buses and has an impedance."""
    import pandapower
    import pandas as pd

    net = pandapower.create_empty_network()
    for name in ("bus", *CONVERTED, "trafo_characteristic_table"):
        rows = {key: _plain(row) for key, row in table(name).items()}
        if name == "switch":
            rows = {key: row for key, row in rows.items() if row["et"] == "b" and row.get("z_ohm", 0) > 0}
        if rows:
            net[name] = pd.DataFrame(list(rows.values()), list(rows))
    net.format_version = min(version, net.format_version, key=_release)
    pandapower.convert_format(net)
    for name in ("bus", *CONVERTED):
        net[name] = net[name].assign(in_service=True, closed=True, parallel=1, max_loading_percent=100.0)
    pandapower.create_ext_grid(net, net.bus.index[0])
    return net


def _plain(row: dict[str, Any]) -> dict[str, Any]:
    """Without its drawing, and with NaN for an empty cell."""
    kept = {name: value for name, value in row.items() if name not in ("geo", "coords")}
    return {name: value if isinstance(value, str | int | float) else math.nan for name, value in kept.items()}


def _release(version: str) -> list[int]:
    return [int(number) for number in version.split(".") if number.isdecimal()]


def _off_nominal(net: Any, name: str, key: Any, winding: str | None) -> float:
    """pandapower rates a transformer by its current, which is higher on a bus below the rated voltage."""
    sides = {"trafo": ("hv", "lv"), "trafo3w": (winding,)}.get(name, ())
    frame = net[name]
    ratios = (
        frame.at[key, f"vn_{side}_kv"] / net.bus.at[frame.at[key, f"{side}_bus"], "vn_kv"] for side in sides
    )
    return float(max(ratios, default=1))


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    logger = logging.getLogger("pandapower")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.setLevel(level)
