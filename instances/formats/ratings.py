"""Reactances and ratings from the columns or attributes of links."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace

from biconpart.instances.equipment import Equipment
from biconpart.instances.errors import InputError
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.formats.text.numbers import read_numbers

REACTANCE_NAMES = ("reactance", "reactancepu")
RATING_NAMES = ("rating", "ratingmw", "ratingmva")
OTHER_UNIT = re.compile(r"(?i)[(\[]\s*(?!mw\b|mva\b)\w")


def add_ratings(network: Network, options: ReadOptions) -> None:
    """Call it while the network has all its links. What is wrong with the columns becomes a `flaw`."""
    reactance, rating = electrical_headings(network.link_attributes)
    if reactance is None:
        return
    equipment = network.equipment or Equipment.of(network.edges.pairs)
    try:
        if rating and OTHER_UNIT.search(rating):
            raise InputError(f"ratings must be in MW or MVA, and the column is {rating!r}")
        reactances = _numbers(network, reactance, math.nan, options)
        network.equipment = equipment.rated(reactances, _numbers(network, rating, 0, options))
    except InputError as error:
        network.equipment = replace(equipment, flaw=f"--ratings cannot be used: {error}")


def electrical_headings(headings: Iterable[str]) -> tuple[str | None, str | None]:
    """Those of the reactance and of the rating, whatever unit they have in brackets."""
    bare = {plain_name(re.split(r"[(\[]", heading)[0]): heading for heading in headings}
    reactance, rating = (
        next((bare[name] for name in names if name in bare), None)
        for names in (REACTANCE_NAMES, RATING_NAMES)
    )
    return reactance, rating


def _numbers(network: Network, heading: str | None, otherwise: float, options: ReadOptions) -> list[float]:
    """Links are counted from 1 for the messages."""
    column = network.link_attributes.get(heading or "", {})
    cells = {place + 1: cell for place, cell in column.items() if cell not in (None, "") and cell == cell}
    numbers = read_numbers(heading or "", dict(cells.items()), options.decimal, network.semicolons, "link")
    return [numbers.get(place + 1, otherwise) for place in range(len(network.edges.pairs))]
