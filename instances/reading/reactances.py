"""Works out the reactances and ratings of links from the columns that their schema names."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.doubts import Doubt
from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError
from biconpart.instances.formats.columns import Column, Columns
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.measures import MEGAWATT, factor, names_one_of
from biconpart.instances.reading.amounts import numbers_of_nodes
from biconpart.instances.reading.schema.figures import Figures, Quantity

Numbers = NDArray[np.float64]

VOLTAGES = ("kv", "voltage", "vnom", "vnkv", "basekv", "nominalvoltage")
ONE_MVA = "1 MVA"


def rated(
    equipment: Equipment,
    network: Network,
    figures: Figures,
    counts: NDArray[np.integer] | None,
    options: ReadOptions,
) -> tuple[Equipment, str | None, tuple[Doubt, ...]]:
    """With the figures of one circuit of each row, and ratings in MW. Also gives the reactances' base."""
    unknown = np.full(len(equipment.ends), math.nan)
    unread = equipment.rated(unknown, unknown) if figures.has_ratings else equipment
    if figures.reactance is None or figures.doubts:
        return unread, None, figures.doubts
    reader = _Reader(equipment, network, options)
    try:
        reactances, base = reader.reactances(figures.reactance, figures.base)
        ratings = reader.ratings(figures.rating) if figures.rating else np.zeros(len(unknown))
    except InputError as error:
        return unread, None, (Doubt(f"the ratings cannot be used: {error}"),)
    if figures.are_totals and counts is not None:
        reactances, ratings = reactances * counts, ratings / counts
    return equipment.rated(reactances, ratings), base, ()


class _Reader:
    def __init__(self, equipment: Equipment, network: Network, options: ReadOptions) -> None:
        self._equipment, self._network, self._options = equipment, network, options

    def reactances(self, quantity: Quantity, own_base: str | None) -> tuple[Numbers, str]:
        values = self._product(quantity, math.nan)
        if own_base:
            power = self._of_links(self._network.link_columns[own_base])
            return values / np.where(power > 0, power, math.nan), ONE_MVA
        if quantity.unit != "ohm":
            return values, "a base of their own"
        kilovolts = self._kilovolts()
        return (values, "ohms") if kilovolts is None else (values / kilovolts**2, ONE_MVA)

    def ratings(self, quantity: Quantity) -> Numbers:
        values = self._product(quantity, 0)
        if (to_megawatts := factor(quantity.unit or MEGAWATT, MEGAWATT)) is not None:
            return values * float(to_megawatts)
        to_kiloamperes, kilovolts = factor(quantity.unit, "kA"), self._kilovolts()
        if to_kiloamperes is None or kilovolts is None:
            raise InputError(
                "they must be in MW or MVA, or in amperes beside a column 'kV', "
                f"and {quantity.headings[0]!r} is in {quantity.unit}"
            )
        return np.nan_to_num(math.sqrt(3) * kilovolts * values * float(to_kiloamperes), nan=-1, posinf=0)

    def _product(self, quantity: Quantity, if_blank: float) -> Numbers:
        """A further factor that is blank or 0 is 1, as MATPOWER's tap is. A length never is."""
        first, *others = (self._network.link_columns[heading] for heading in quantity.headings)
        product = self._of_links(first)
        product[np.isnan(product)] = if_blank
        for column in others:
            values = self._of_links(column)
            is_a_length = "length" in column.heading.casefold()
            product *= values if is_a_length else np.where(np.isnan(values) | (values == 0), 1, values)
        return product * quantity.scale

    def _kilovolts(self) -> Numbers | None:
        """Of each link, by a column of its own or by its nodes."""
        if column := _voltage_among(self._network.link_columns):
            return self._in_kilovolts(self._of_links(column), column)
        if (column := _voltage_among(self._network.node_columns)) is None:
            return None
        nodes = self._network.nodes
        numbers = numbers_of_nodes(column, self._network, self._options)
        ones, others = self._in_kilovolts(np.array(numbers, float), column)[self._equipment.ends].T
        if len(across := np.flatnonzero(np.abs(ones - others) > 0.1 * ones)):
            link = self._equipment.in_words(int(across[0]), nodes)
            raise InputError(f"{link} joins two voltages, so ohms and amperes say nothing of it")
        return ones

    def _in_kilovolts(self, values: Numbers, column: Column) -> Numbers:
        """No grid has 2,000 kV, so without a unit such numbers are volts, as OpenStreetMap has them."""
        unit = column.unit or ("V" if np.nanmax(values, initial=0) > 2_000 else "kV")
        return np.where(values > 0, values, math.nan) * float(factor(unit, "kV") or math.nan)

    def _of_links(self, column: Column) -> Numbers:
        def owner(row: int) -> str:
            return self._equipment.in_words(row, self._network.nodes)

        numbers = replace(column, file=None).numbers(
            self._options.decimal, self._options.missing_marks, owner
        )
        if odd := [number for number in numbers if not isinstance(number, int | float | None)]:
            raise InputError(f"the column {column.heading!r} holds {odd[0]!r}, which is not a number")
        return np.array(numbers, float)


def _voltage_among(columns: Columns) -> Column | None:
    return next((column for heading, column in columns.items() if names_one_of(heading, VOLTAGES)), None)
