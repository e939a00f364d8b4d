"""The reactances and ratings of PSS/E's branches, per unit on the system's base."""

import math

from biconpart.instances.errors import InputError
from biconpart.instances.formats.grids.grid import UNKNOWN, Branch, star_reactances
from biconpart.instances.formats.grids.psse_records import Record

WINDING_CODE, IMPEDANCE_CODE = 4, 5  # the places of CW and CZ


class Branches:
    """A field that cannot be read gives NaN, which matters only to --ratings."""

    def __init__(self, version: int, heading: Record, buses: list[Record]) -> None:
        self._rating_place = 7 if version > 33 else 6  # later versions have a name before it
        self._base = _number(heading, 1, 100)
        self._voltage = {bus.bus_number(0): _number(bus, 2, 0) for bus in buses}

    def line(self, record: Record) -> Branch:
        return Branch(_number(record, 4), _number(record, self._rating_place, 0))

    def switch(self, record: Record) -> Branch:
        return Branch(_number(record, 3, 0) or None, _number(record, 4, 0))

    def transformer(self, record: Record, details: list[Record], buses: list[int]) -> list[Branch]:
        """One branch, or one for each of three windings. The impedance lies between their ideal ratios."""
        impedances, *windings = details
        try:
            ratios = [self._ratio(record, *pair) for pair in zip(windings, buses, strict=False)]
            between = [self._reactance(record, impedances, pair) for pair in range(3 if buses[2] else 1)]
        except (ZeroDivisionError, ValueError, KeyError):
            return [UNKNOWN] * 3
        if not buses[2]:
            return [Branch(between[0] * ratios[0] * ratios[1], _number(windings[0], 3, 0))]
        star = star_reactances(between)
        return [
            Branch(round(reactance, 12) * ratio, _number(winding, 3, 0))
            for reactance, ratio, winding in zip(star, ratios, windings, strict=True)
        ]

    def _ratio(self, record: Record, winding: Record, bus: int) -> float:
        """CW says whether it is per unit of the bus's voltage, in kV, or per unit of the winding's."""
        code = _number(record, WINDING_CODE, 1)
        if not winding.text(0) and code == 2:
            return 1.0
        ratio, nominal = _number(winding, 0, 1) or 1, _number(winding, 1, 0)  # MATPOWER writes 0 for 1
        if code == 2:
            return ratio / self._voltage[bus]
        if code == 3 and nominal:
            return ratio * nominal / self._voltage[bus]
        return ratio if code in (1, 3) else math.nan

    def _reactance(self, record: Record, impedances: Record, pair: int) -> float:
        """CZ says whether it is on the system's base, on its own, or a loss in watts and an impedance."""
        code = _number(record, IMPEDANCE_CODE, 1)
        reactance = _number(impedances, 3 * pair + 1)
        if code == 1:
            return reactance
        own_base = _number(impedances, 3 * pair + 2, 0) or self._base
        if code == 3:
            resistance = _number(impedances, 3 * pair, 0) / 1e6 / own_base
            reactance = math.sqrt(reactance**2 - resistance**2)
        return reactance * self._base / own_base if code in (2, 3) else math.nan


def _number(record: Record, place: int, default: int | None = None) -> float:
    try:
        return float(record.number(place, default))
    except InputError:
        return math.nan
