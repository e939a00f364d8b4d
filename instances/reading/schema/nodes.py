"""Which columns give the weights and the limits of nodes, and in which unit."""

import re
from dataclasses import dataclass
from decimal import Decimal

from biconpart.instances.doubts import Options, doubt
from biconpart.instances.errors import InputError
from biconpart.instances.formats.columns import Column, Columns, find_column
from biconpart.instances.formats.text import names
from biconpart.instances.formats.text.names import plain_name, words_in
from biconpart.instances.formats.text.numbers import looks_numeric
from biconpart.instances.measures import LOAD_NAMES, factor, is_power, names_one_of
from biconpart.instances.reading.tables.nodes import NODE_NAMES

ROLES = {
    "weight": ("weight", *LOAD_NAMES, "weights"),
    "capacity": ("capacity", "supply", "limit", "maxsize"),
    "generation": ("generation", "pmax"),
    "root": ("root", "isroot", "source", "issource"),
    "lon": names.DEGREE_NAMES,
    "lat": names.LATITUDE_NAMES,
    "x": names.X_NAMES,
    "y": names.Y_NAMES,
    "pos": names.POINT_NAMES,
    "name": ("name", "busname", "nodename"),
}
FLAGS = {"weight": "weights", "capacity": "capacities"}
LOAD_WORD = re.compile(r"loads?|demands?|consum\w*|verbrauch|last|bedarf")
NOT_A_LOAD = re.compile(r"(?i)var(?![a-z])|gen(erat|\b|_)|pmax|reactive")


@dataclass(frozen=True)
class NodeSchema:
    """`unit` is the one that all amounts end in. `to_unit` brings the limits into it."""

    weight: Column | None
    capacity: Column | None
    unit: str = ""
    to_unit: Decimal = Decimal(1)

    @property
    def weighs_loads(self) -> bool:
        """Whether the weights are electrical loads, as far as their heading and unit say."""
        if self.weight is None or NOT_A_LOAD.search(self.weight.heading):
            return False
        if self.unit:
            return is_power(self.unit)
        return names_one_of(self.weight.heading, ROLES["weight"]) or _hints_at_a_load(self.weight)


def node_schema(
    columns: Columns, weights: str | None, capacities: str | None, has_limit: bool, others: list[str]
) -> NodeSchema:
    """With `has_limit`, no column gives the limits. `others` are the headings that other flags name."""
    capacity = None if has_limit else column_for("capacity", columns, capacities)
    weight = None if weights == "none" else column_for("weight", columns, weights)
    if weight is None and weights is None:
        weight = _loads_of_a_grid(columns, capacity)
    if weight is None and weights is None:
        _doubt_counting(columns, capacity, others)
    if weight is None or capacity is None or not (weight.unit and capacity.unit):
        return NodeSchema(
            weight, capacity, (weight.unit or (capacity.unit if capacity else "")) if weight else ""
        )
    if (to_unit := factor(capacity.unit, weight.unit)) is None:
        raise InputError(
            f"the weights {weight.heading!r} are in {weight.unit}, and the limits {capacity.heading!r} in "
            f"{capacity.unit}; choose others with --weights or --capacities, or give both in one unit"
        )
    return NodeSchema(weight, capacity, weight.unit, to_unit)


def named_column(columns: Columns, asked: str) -> Column:
    """One of our own headings also finds the others for the same role: "load" finds "demand"."""
    synonyms = next((own for own in ROLES.values() if plain_name(asked) in own), ())
    alike = (
        column for name in synonyms for column in columns.values() if names_one_of(column.heading, (name,))
    )
    if (found := find_column(columns, asked) or next(alike, None)) is None:
        known = ", ".join(columns) or "none"
        raise InputError(f"the nodes have no column or attribute {asked!r}; there are: {known}")
    found.require_usable()
    return found


def column_for(role: str, columns: Columns, asked: str | None = None) -> Column | None:
    """The one that was asked for, or else the one with our own heading for that role."""
    if asked is not None:
        return named_column(columns, asked)
    own = [
        column
        for column in columns.values()
        if not column.of_a_model and names_one_of(column.heading, ROLES[role])
    ]
    if len(own) > 1 and role in FLAGS:
        doubt(f"several columns could be the {role}", _offers(FLAGS[role], own))
    return own[0] if own else None


def _loads_of_a_grid(columns: Columns, capacity: Column | None) -> Column | None:
    """Limits in megawatts make the loads the weights."""
    load = columns.get("load")
    return load if load and capacity and is_power(load.unit) and is_power(capacity.unit) else None


def _doubt_counting(columns: Columns, capacity: Column | None, others: list[str]) -> None:
    """Nodes count 1 each, unless a column looks like their load, or like what a capacity is for."""
    spoken_for = {*NODE_NAMES, *names.HEIGHT_NAMES, *map(plain_name, others)}
    spoken_for.update(name for own in ROLES.values() for name in own)
    amounts = [
        column
        for heading, column in columns.items()
        if plain_name(heading) not in spoken_for
        and column is not capacity
        and not column.of_a_model
        and _holds_amounts(column)
    ]
    likely = list(filter(_hints_at_a_load, amounts))
    if likely or (capacity and (amounts or capacity.unit)):
        against = f", against the limits {capacity.heading!r}," if capacity else ""
        readings = _offers("weights", likely or amounts) | {"to count nodes": {"weights": "none"}}
        doubt(f"should nodes be counted{against} or does a column give their weights?", readings)


def _hints_at_a_load(column: Column) -> bool:
    return any(map(LOAD_WORD.fullmatch, words_in(column.heading)))


def _holds_amounts(column: Column) -> bool:
    texts = [str(cell) for cell in column.cells[:1_000] if cell not in (None, "")]
    return 2 * sum(map(looks_numeric, texts)) > len(texts)


def _offers(flag: str, columns: list[Column]) -> dict[str, Options]:
    return {f"to take {column.heading!r}": {flag: column.heading} for column in columns[:6]}
