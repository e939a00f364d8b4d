"""What the readers of power grids share: buses, circuits, load and generation."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal, InvalidOperation
from enum import Enum, auto
from typing import NamedTuple

import networkx as nx

from biconpart.instances.equipment import (
    ALL_KEPT,
    CANNOT_TELL,
    IDLE_TIE,
    LIVE,
    MOST_CIRCUITS,
    TIE,
    TIES_KEEP,
    Equipment,
    Switch,
)
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import Column, by_heading
from biconpart.instances.formats.network import Network, ReadOptions, declared
from biconpart.instances.instance import Label
from biconpart.instances.links import IndexedEdges, indexed_edges
from biconpart.instances.measures import MEGAWATT

SWITCH_SHARE = 1e-4  # a switch has this share of the least reactance at its substation


class Branch(NamedTuple):
    """A circuit's reactance times its tap ratio, on any base that the file shares, and its rating in MW.

    What is not known is NaN. A switch has a reactance of None, since a flow needs a small one in place of 0.
    """

    reactance: float | None = math.nan
    rating: float = 0.0


UNKNOWN, SWITCH = Branch(), Branch(None)


def star_reactances(between: Sequence[float]) -> list[float]:
    """Of each of three windings, from those between the windings 1 and 2, 2 and 3, and 3 and 1."""
    return [(between[own] + between[own - 1] - between[own - 2]) / 2 for own in range(3)]


class Condition(Enum):
    LIVE = auto()
    OPEN = auto()  # in service, behind an open switch
    DEAD = auto()
    OFF = auto()  # either of the two, in a format that does not tell them apart


class Grid:
    """`dead` buses are left out with all that is on them.

    With status="none", dead links are kept, as ties.
    """

    def __init__(
        self, buses: Iterable[Label], dead: Iterable[Label], why_dead: str, options: ReadOptions
    ) -> None:
        self._dead, self._why_dead, self._keep_all = set(dead), why_dead, options.keeps_all
        self._ties = options.keeps_ties
        self._index = declared(bus for bus in declared(buses) if bus not in self._dead)
        self._links: list[tuple[Label, Label]] = []
        self._names: list[str] = []
        self._states: list[int] = []
        self._switches: list[tuple[Switch, ...]] = []
        self._branches: list[Branch] = []
        self._amounts: dict[str, dict[int, Decimal]] = {"load": {}, "generation": {}, "pd": {}}
        self._labels: dict[str, dict[int, object]] = {}
        self._counts: Counter[str] = Counter()

    def has(self, bus: Label) -> bool:
        """Whether it is in the graph. Raises if the file does not list it at all."""
        if bus not in self._index and bus not in self._dead:
            raise InputError(f"something is connected to {bus!r}, which is not among the nodes")
        return bus in self._index

    def link(
        self,
        name: str,
        one: Label,
        other: Label,
        condition: Condition,
        branch: Branch = UNKNOWN,
        circuits: int = 1,
        switches: Iterable[Switch] = (),
    ) -> None:
        if condition is Condition.OPEN and not self._ties:
            self._counts["open"] += 1
        if condition in (Condition.DEAD, Condition.OFF) and not self._keep_all:
            self._counts["dead"] += 1
            self._counts["off"] += condition is Condition.OFF
        elif self.has(one) & self.has(other):
            state = LIVE if condition is Condition.LIVE else TIE if self._ties else IDLE_TIE
            for _ in range(min(circuits, MOST_CIRCUITS)):
                self._links.append((one, other))
                self._names.append(name)
                self._states.append(state)
                self._switches.append(tuple(switches))
                self._branches.append(branch)

    def star(
        self,
        name: str,
        windings: Iterable[tuple[Label, Condition]],
        branches: Iterable[Branch],
        switches: Mapping[Label, list[Switch]] | None = None,
    ) -> None:
        """A three-winding transformer is a node of its own. As a triangle it would look like a cycle."""
        windings = list(windings)
        counted = (Condition.LIVE, Condition.OPEN) if self._ties else (Condition.LIVE,)
        if sum((condition in counted or self._keep_all) and self.has(bus) for bus, condition in windings) < 2:
            self._counts["dead"] += 1
            return
        if name in self._index:
            raise InputError(f"the three-winding transformer {name} is listed twice")
        self._index[name] = len(self._index)
        self._counts["stars"] += 1
        for (bus, condition), branch in zip(windings, branches, strict=True):
            # The star point may well fall on a winding's terminal.
            winding = branch._replace(reactance=None) if branch.reactance == 0 else branch
            self.link(name, name, bus, condition, winding, switches=(switches or {}).get(bus, ()))

    def add(self, attribute: str, bus: Label, amount: object) -> None:
        """To a bus's load or generation, or to its `pd`: the load as MATPOWER's column has it."""
        if not self.has(bus):
            return
        totals, place = self._amounts[attribute], self._index[bus]
        try:
            totals[place] = totals.get(place, 0) + Decimal(str(amount))
        except (InvalidOperation, ArithmeticError):
            raise InputError(f"the {attribute} at bus {bus!r} is {amount!r}, which is not a number") from None

    def describe(self, bus: Label, **attributes: object) -> None:
        for name, value in attributes.items():
            if value not in (None, "") and self.has(bus):
                self._labels.setdefault(name, {})[self._index[bus]] = value

    def network(self, not_links: Mapping[str, int]) -> Network:
        """`not_links` counts what joins buses but carries no alternating current."""
        if dead := self._counts["dead"]:
            hint = CANNOT_TELL if self._ties and self._counts["off"] else ALL_KEPT
            warn(f"left out {dead} branch(es) or switch(es) out of service; {hint}")
        if opened := self._counts["open"]:
            warn(f"left out {opened} open switch(es) or branch(es) with one; {TIES_KEEP}")
        if self._dead:
            warn(f"left out {len(self._dead)} isolated bus(es), {self._why_dead}")
        if stars := self._counts["stars"]:
            warn(f"added {stars} node(s) without load, one for each three-winding transformer")
        for what, count in not_links.items():
            if count:
                warn(f"left out the {count} {what}; only branches and closed switches are links")
        equipment = Equipment.of(
            indexed_edges(self._links, self._index).pairs, self._names, state=self._states
        )
        equipment = replace(equipment, buses=tuple(self._index))
        equipment = equipment.rated(self._reactances(), [branch.rating for branch in self._branches])
        for circuit, switches in enumerate(self._switches):
            equipment.switches[circuit] = switches
        edges = IndexedEdges(equipment.ends[equipment.state != IDLE_TIE], reverse="parallel")
        left_out = dict.fromkeys(map(str, self._dead), f"its bus is isolated, {self._why_dead}")
        return Network(
            list(self._index), edges, by_heading(self._columns()), {}, equipment, left_out=left_out
        )

    def _columns(self) -> Iterator[Column]:
        places = range(len(self._index))
        for heading, totals in self._amounts.items():
            otherwise = None if heading == "generation" else 0.0
            if totals or heading != "pd":
                cells = [float(totals[place]) if place in totals else otherwise for place in places]
                yield Column(heading, cells, MEGAWATT, of_a_model=True)
        for heading, values in self._labels.items():
            yield Column(heading, [values.get(place) for place in places])

    def _reactances(self) -> list[float]:
        """A substation is a set of buses that switches join."""
        pairs = list(zip(self._links, self._branches, strict=True))
        switched = nx.Graph(link for link, branch in pairs if branch.reactance is None)
        station = {
            bus: number for number, buses in enumerate(nx.connected_components(switched)) for bus in buses
        }
        least: dict[int, float] = {}
        for link, branch in pairs if station else ():
            for number in (station[bus] for bus in link if bus in station):
                if branch.reactance and math.isfinite(branch.reactance):
                    least[number] = min(least.get(number, math.inf), abs(branch.reactance))
        return [
            SWITCH_SHARE * least.get(station[link[0]], 1.0) if branch.reactance is None else branch.reactance
            for link, branch in pairs
        ]
