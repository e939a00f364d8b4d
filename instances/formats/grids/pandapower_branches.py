"""The reactances and ratings of pandapower's branches as its DC flow has them, per unit on 1 MVA."""

import math
from typing import Any

from biconpart.instances.formats.grids.grid import UNKNOWN, Branch, star_reactances
from biconpart.instances.formats.grids.pandapower_tables import Table

Row = dict[str, Any]

SIDES = ("hv", "mv", "lv")
SWITCH_REACTANCE = 1 / math.sqrt(5)  # of its impedance, as pandapower gives a switch twice that resistance


class Branches:
    """A rating is that of one circuit at the buses' nominal voltages. What cannot be worked out is NaN."""

    def __init__(self, buses: Table) -> None:
        self._buses = buses
        self._by_table = {
            "line": self._line,
            "trafo": self._transformer,
            "trafo3w": self._windings,
            "impedance": self._impedance,
            "switch": self._switch,
        }

    def of(self, table: str, row: Row) -> list[Branch]:
        """One branch, or one for each of three windings."""
        unknown = [UNKNOWN] * (3 if table == "trafo3w" else 1)
        if row.get("tap_dependency_table") or row.get("tap_dependent_impedance"):
            return unknown
        try:
            return self._by_table[table](row)
        except (KeyError, TypeError, ValueError, ArithmeticError):
            return unknown

    def _line(self, row: Row) -> list[Branch]:
        voltage = self._buses[row["from_bus"]]["vn_kv"]
        current = _number(row, "max_i_ka") * _number(row, "df", 1)
        return [Branch(row["x_ohm_per_km"] * row["length_km"] / voltage**2, math.sqrt(3) * voltage * current)]

    def _impedance(self, row: Row) -> list[Branch]:
        return [Branch(row["xft_pu"] / row["sn_mva"], float(row["sn_mva"]))]

    def _switch(self, row: Row) -> list[Branch]:
        voltage = self._buses[row["bus"]]["vn_kv"]
        reactance = SWITCH_REACTANCE * _number(row, "z_ohm") / voltage**2
        return [Branch(reactance or None, math.sqrt(3) * voltage * _number(row, "in_ka"))]

    def _transformer(self, row: Row) -> list[Branch]:
        impedance = _short_circuit_impedance(row["vk_percent"], row["vkr_percent"])
        conductance = _number(row, "pfe_kw") / 1000 / row["sn_mva"]
        magnetising = math.sqrt(max(0.0, (_number(row, "i0_percent") / 100) ** 2 - conductance**2))
        impedance += impedance**2 * complex(conductance, -magnetising) / 4  # from its T to its pi equivalent
        high, low = self._off_nominal(row, "hv"), self._off_nominal(row, "lv")
        taps = _tap_ratio(row, "tap") * _tap_ratio(row, "tap2")
        rating = row["sn_mva"] * _number(row, "df", 1) / max(high, low)
        return [Branch(impedance.imag / row["sn_mva"] * high * low * taps, rating)]

    def _windings(self, row: Row) -> list[Branch]:
        """A short-circuit voltage is measured to the next winding, on the smaller one's power."""
        powers = [row[f"sn_{side}_mva"] for side in SIDES]
        between = [
            _short_circuit_impedance(row[f"vk_{side}_percent"], row[f"vkr_{side}_percent"]).imag
            / min(powers[own], powers[own - 2])
            for own, side in enumerate(SIDES)
        ]
        star = star_reactances(between)
        branches = []
        for own, side in enumerate(SIDES):
            reactance = round(star[own], 15)
            tap = _tap_ratio(row, "tap") if row.get("tap_side") == side else 1.0
            if row.get("tap_at_star_point"):
                tap = 1 / tap
            ratio = self._off_nominal(row, side)
            branches.append(
                Branch(reactance * self._off_nominal(row, "hv") * ratio * tap, powers[own] / ratio)
            )
        return branches

    def _off_nominal(self, row: Row, side: str) -> float:
        return row[f"vn_{side}_kv"] / self._buses[row[f"{side}_bus"]]["vn_kv"]


def _short_circuit_impedance(percent: float, real_percent: float) -> complex:
    return complex(real_percent, math.copysign(math.sqrt(percent**2 - real_percent**2), percent)) / 100


def _tap_ratio(row: Row, tap: str) -> float:
    """A phase shifter stands at neutral. From version 3 on, a tap changer without a type does nothing."""
    has_type = row.get(f"{tap}_changer_type", "Ratio") in ("Ratio", "Symmetrical")
    if shifts_phase(row, tap) or not has_type or row.get(f"{tap}_side") not in SIDES:
        return 1.0
    neutral = _number(row, f"{tap}_neutral")
    return 1 + (_number(row, f"{tap}_pos", neutral) - neutral) * _number(row, f"{tap}_step_percent") / 100


def shifts_phase(row: Row, tap: str) -> bool:
    is_ideal = row.get(f"{tap}_changer_type") == "Ideal" or row.get(f"{tap}_phase_shifter") is True
    return is_ideal or _number(row, f"{tap}_step_degree") != 0


def _number(row: Row, column: str, default: float = 0.0) -> float:
    value = row.get(column)
    return default if value is None or math.isnan(value) else float(value)
