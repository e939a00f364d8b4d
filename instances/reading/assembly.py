"""Turns a network and the user's choices into an instance."""

import os
import re
from collections.abc import Hashable, Iterable, Mapping
from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from biconpart.instances.amounts import Number, amount, exact_sum, plain
from biconpart.instances.conditions.terms import NO_CONDITIONS
from biconpart.instances.coordinates import LONLAT, could_be_degrees, without_placeholders
from biconpart.instances.errors import InputError, nearest_names, require_whole, warn
from biconpart.instances.formats.network import Labels, Network, ReadOptions
from biconpart.instances.formats.text.files import PathLike, blaming, stem
from biconpart.instances.formats.text.names import (
    DEGREE_NAMES,
    LATITUDE_NAMES,
    NO,
    POINT_NAMES,
    X_NAMES,
    Y_NAMES,
    YES,
    plain_name,
)
from biconpart.instances.formats.text.numbers import read_numbers
from biconpart.instances.instance import DEFAULT_RULES, Instance, Label, as_points
from biconpart.instances.links import fold
from biconpart.instances.reach import with_offers_within
from biconpart.instances.reading.conditions import for_weights, labelled_pins
from biconpart.instances.reading.networks import read_network, title_of
from biconpart.instances.reading.offers import read_offers

Capacities = str | Mapping[Label, Number] | Iterable[Number]

CHOICES = (
    "roots",
    "max_size",
    "weights",
    "capacities",
    "generators",
    "values",
    "priorities",
    "new_links",
    "reach",
)
USUAL = DEFAULT_RULES | NO_CONDITIONS
ROLES = {
    "weight": ("weight", "demand", "load", "pd", "weights"),
    "capacity": ("capacity", "supply", "limit", "maxsize"),
    "generation": ("generation", "pmax"),
    "root": ("root", "isroot", "source", "issource"),
    "lon": DEGREE_NAMES,
    "lat": LATITUDE_NAMES,
    "x": X_NAMES,
    "y": Y_NAMES,
    "pos": POINT_NAMES,
    "name": ("name", "busname", "nodename"),
}


def read_instance(
    path: Any,
    roots: Iterable[Label] | None = None,
    max_size: Number | None = None,
    *,
    nodes: PathLike | Iterable[PathLike] | None = None,
    weights: str | None = None,
    capacities: Capacities | None = None,
    generators: int | None = None,
    links: Iterable[PathLike] = (),
    **options: Any,
) -> Instance:
    """Read a network in any supported format. Each argument replaces what the file says.

    `nodes` is a node table, or several. `weights` and `capacities` name a column or attribute, and
    weights="none" counts nodes. `generators` makes roots of that many of the largest generators. `links` are
    further tables of links. `options` are the rules survive, spurs, parts and candidates, and format,
    encoding, delimiter, decimal, header, columns, sheet, labels, status, negative_as_zero, reverse,
    node_column and radius, ties, coordinates, snap and dead, values, priorities, new_links and reach, and the
    conditions ratings, max_loading, max_hops and pins; see docs/formats.md.
    `path` may also be a pandapower network.
    """
    assembly, rules = open_network(path, nodes=nodes, links=links, **options)
    return assembly.instance(roots, max_size, weights, capacities, generators, **rules)


def open_network(
    path: Any,
    nodes: PathLike | Iterable[PathLike] | None = None,
    links: Iterable[PathLike] = (),
    **options: Any,
) -> tuple["Assembly", dict[str, Any]]:
    """Reads the files. The `options` that are for `Assembly.instance` come back, if they are set."""
    choices = {name: value for name in (*CHOICES, *USUAL) if (value := options.pop(name, None)) is not None}
    settings = ReadOptions(**options)
    return Assembly(read_network(path, nodes, settings, links), title_of(path), settings), choices


class Assembly:
    def __init__(self, network: Network, path: PathLike, options: ReadOptions | None = None) -> None:
        self.network, self.path, self.options = network, path, options or ReadOptions()
        self.labels = Labels(network.nodes)

    @property
    def description(self) -> str:
        """What was read, in one line."""
        network = self.network
        links = fold(network.edges, len(network.nodes))
        sizes = (
            f"{len(network.nodes)} nodes, {len(links.distinct)} links, {len(links.doubles)} double circuits"
        )
        return f"read {' and '.join(network.origins)}: {sizes}"

    @property
    def has_roots(self) -> bool:
        return (
            self.network.roots is not None
            or "parts" in self.network.rules
            or self._attribute("root") is not None
        )

    @property
    def has_limit(self) -> bool:
        return self.network.max_size is not None or self._attribute("capacity") is not None

    def instance(
        self,
        roots: Iterable[Label] | None = None,
        max_size: Number | None = None,
        weights: str | None = None,
        capacities: Capacities | None = None,
        generators: int | None = None,
        values: Any = None,
        priorities: Any = None,
        new_links: Any = None,
        reach: Number | None = None,
        **rules: Any,
    ) -> Instance:
        network = self.network
        as_stored = all(
            choice is None
            for choice in (
                roots,
                max_size,
                weights,
                capacities,
                generators,
                values,
                priorities,
                new_links,
                reach,
            )
        )
        as_stored &= all((USUAL | network.rules)[name] == value for name, value in rules.items())
        names_roots = roots is not None or generators is not None
        rules = network.rules | ({"parts": None, "candidates": None} if names_roots else {}) | rules
        if rules.get("ratings") == "none":
            rules |= {"ratings": None, "max_loading": None}
        for doubt in network.doubts if rules.get("survive") == "link" or rules.get("ratings") else ():
            warn(doubt)
        if isinstance(new_links, str | os.PathLike):
            new_links = read_offers(new_links, self.labels, self.options)
        with blaming(self.path):
            chosen = self._roots(roots, generators) if names_roots or rules.get("parts") is None else []
            if isinstance(rules.get("candidates"), Iterable) and not isinstance(rules["candidates"], str):
                rules["candidates"] = [self._node(typed, "candidate") for typed in rules["candidates"]]
            rules["pins"] = self._pins(rules.get("pins"))
            weight = None if weights == "none" else self._attribute("weight", weights)
            equipment = for_weights(network.equipment, weight)
            if rules.get("ratings") and equipment and equipment.flaw:  # before the weights are found wanting
                raise InputError(equipment.flaw)
            demands = None if weight is None else self._demands(weight)
            limits = (
                self._capacities(chosen, capacities, max_size) if chosen or capacities is not None else None
            )
            if not chosen and rules.get("parts") is None:
                raise InputError("no roots are given; list them with --roots, or let --parts K choose them")
            if limits is None and max_size is None and network.max_size is None:
                flags = "--max-size or --capacities" if chosen else "--max-size"
                raise InputError(f"no limit is given; set {flags}")
            if values is None and priorities is None:
                values = network.values
            positions, coordinates = self._located()
            instance = Instance(
                network.nodes,
                network.edges,
                chosen,
                network.max_size if max_size is None else max_size,
                weights=demands,
                capacities=limits,
                positions=positions,
                coordinates=coordinates,
                names=self._names(),
                name=str(network.name or stem(self.path)),
                optimum=network.optimum if as_stored else None,
                values=self._by_node(values),
                priorities=self._by_node(priorities),
                new_links=network.new_links if new_links is None else self._offers(new_links),
                equipment=equipment,
                **rules,
            )
            return instance if reach is None else with_offers_within(instance, reach)

    def _blaming(self, attribute: str) -> AbstractContextManager[None]:
        return blaming(self.network.files.get(attribute, self.path))

    def _pins(self, asked: Any) -> Any:
        """A column's, or those given, by the labels of the network."""
        if isinstance(asked, str):
            column = {} if asked == "none" else self.network.attributes[self._attribute("pin", asked) or ""]
            asked = {self.network.nodes[place]: root for place, root in column.items()}
        return labelled_pins(asked, self.labels) if isinstance(asked, Mapping) else asked

    def _names(self) -> dict[Label, str]:
        """Those that the file has beside its labels."""
        attribute, nodes = self._attribute("name"), self.network.nodes
        named = self.network.attributes[attribute].items() if attribute else ()
        return {nodes[place]: str(name) for place, name in named if str(name) != str(nodes[place])}

    def _by_node(self, asked: Any) -> Any:
        """Of values or priorities: a column's numbers, or what was given, by the labels of the network."""
        if isinstance(asked, Mapping):
            return {self._node(typed, "node"): number for typed, number in asked.items()}
        if not isinstance(asked, str):
            return asked
        attribute = self._attribute("value", asked) or ""
        numbers = self._numbers(attribute, self.network.nodes)
        with self._blaming(attribute):
            for node, number in zip(self.network.nodes, numbers, strict=True):
                if number is not None:
                    amount(f"the {attribute} of node {node!r}", number)
        return numbers

    def _offers(self, offers: Any) -> Any:
        """Whatever is no triple stays as it is, for the instance to refuse."""

        def labelled(offer: Any) -> Any:
            if (
                isinstance(offer, list | tuple)
                and len(offer) == 3
                and all(isinstance(end, Hashable) for end in offer)
            ):
                return self.labels.find(offer[0]), self.labels.find(offer[1]), offer[2]
            return offer

        return list(map(labelled, offers)) if isinstance(offers, Iterable) else offers

    def _attribute(self, role: str, asked: str | None = None) -> str | None:
        """The attribute that was asked for, or else the one whose name suggests `role`."""
        network = self.network
        found = {plain_name(name): name for name in network.attributes}
        if asked is not None:
            synonyms = next((names for names in ROLES.values() if plain_name(asked) in names), ())
            names = [found[name] for name in (plain_name(asked), *synonyms) if name in found][:1]
            if not names:
                known = ", ".join(network.attributes) or "none"
                raise InputError(f"the nodes have no column or attribute {asked!r}; there are: {known}")
        else:
            # "demand_mw" is a demand too.
            bare = {
                name: name.removesuffix("mw").removesuffix("kw")
                for name in found
                if name not in network.on_request
            }
            names = [found[name] for name in bare if bare[name] in ROLES[role]]
            if len(names) > 1 and role in ("weight", "capacity"):
                flag = "--weights" if role == "weight" else "--capacities"
                raise InputError(
                    f"both {names[0]!r} and {names[1]!r} could be the {role}; choose with {flag}"
                )
        if names and names[0] in network.unusable:
            with self._blaming(names[0]):
                raise InputError(network.unusable[names[0]])
        return names[0] if names else None

    def _numbers(self, attribute: str, nodes: Iterable[Label]) -> list[Any]:
        values = {
            self.network.nodes[place]: value for place, value in self.network.attributes[attribute].items()
        }
        with self._blaming(attribute):
            numbers = read_numbers(attribute, values, self.options.decimal, self.network.semicolons)
        return [numbers.get(node) for node in nodes]

    def _demands(self, attribute: str) -> list[Any]:
        values = self._numbers(attribute, self.network.nodes)
        if None in values:
            with self._blaming(attribute):
                raise InputError(f"the weight of node {self.network.nodes[values.index(None)]!r} is missing")
        negative = [
            place for place, value in enumerate(values) if isinstance(value, int | float) and value < 0
        ]
        if not negative:
            return values
        if not (self.network.is_grid or self.options.negative_as_zero):
            node, value = self.network.nodes[negative[0]], values[negative[0]]
            with self._blaming(attribute):
                raise InputError(
                    f"the weight of node {node!r} is negative ({value}); --negative-as-zero counts it as 0"
                )
        total = plain(exact_sum(amount(f"a negative {attribute}", -values[place]) for place in negative))
        warn(f"{len(negative)} negative value(s) of {attribute!r}, -{total} in all, count as 0")
        for place in negative:
            values[place] = 0
        return values

    def _node(self, typed: Label, kind: str) -> Label:
        root, network = self.labels.find(typed), self.network
        if root in self.labels.index:
            return root
        if str(typed) in network.left_out:
            raise InputError(f"{kind} {typed!r} is left out of the graph: {network.left_out[str(typed)]}")
        hint = nearest_names(typed, self.labels.index)
        for name, values in network.attributes.items():
            if typed in values.values() and len(set(map(str, values.values()))) > len(network.nodes) / 2:
                hint = f"; it is a node's {name!r}, so add --labels {name}"
        raise InputError(f"{kind} {typed!r} is not a node of the graph{hint}")

    def _roots(self, roots: Iterable[Label] | None, generators: int | None) -> list[Label]:
        if roots is not None and generators is not None:
            raise InputError("give --roots or --generators, not both")
        if isinstance(roots, str) or not isinstance(roots, Iterable | None):
            raise InputError(f"roots must be a list of nodes, not {roots!r}")
        if roots is not None:
            return [self._node(root, "root") for root in roots]
        if generators is not None:
            return self._largest_generators(generators)
        if self.network.roots is not None:
            return self.network.roots
        nodes = self.network.nodes
        if marker := self._attribute("root"):
            marks = {
                nodes[place]: str(mark).casefold() for place, mark in self.network.attributes[marker].items()
            }
            for node, mark in marks.items():
                if mark not in (*YES, *NO, "root"):
                    raise InputError(
                        f"the column {marker!r} says {mark!r} for node {node!r}; use yes or no, or --roots"
                    )
            return [node for node, mark in marks.items() if mark not in NO]
        if capacity := self._attribute("capacity"):
            return [
                node for node, supply in zip(nodes, self._numbers(capacity, nodes), strict=True) if supply
            ]
        hint = (
            ", take the K largest generators with --generators K"
            if "generation" in self.network.attributes
            else ""
        )
        raise InputError(
            f"the file names no roots; list them with --roots{hint}, or let --parts K choose them"
        )

    def _largest_generators(self, count: int) -> list[Label]:
        require_whole("--generators", count, 1)
        nodes = self.network.nodes
        sizes = self._numbers(self._attribute("generation", "generation") or "", nodes)
        ranked = sorted((-size, place) for place, size in enumerate(sizes) if size is not None)
        if len(ranked) < count:
            raise InputError(f"only {len(ranked)} node(s) have a generator in service, not {count}")
        return [nodes[place] for _, place in ranked[:count]]

    def _capacities(
        self, roots: list[Label], asked: Capacities | None, max_size: Number | None
    ) -> list[Any] | None:
        if asked is not None and max_size is not None:
            raise InputError("give --max-size or --capacities, not both")
        if isinstance(asked, Mapping):
            by_root = {self.labels.find(root): limit for root, limit in asked.items()}
            return [by_root.get(root) for root in roots]
        if asked is not None and not isinstance(asked, str):
            return list(asked)
        attribute = self._attribute("capacity", asked)
        if attribute and max_size is not None:
            warn(f"the maximum size replaces the file's {attribute!r}")
        return self._numbers(attribute, roots) if attribute and max_size is None else None

    def _located(self) -> tuple[Any, str | None]:
        """The positions, and what they are: by the flag, else by the file's word, else by their headings."""
        axes = self._attribute("lon"), self._attribute("lat")
        by_heading = LONLAT if all(axes) else None
        points = self._positions(*(axes if by_heading else (self._attribute("x"), self._attribute("y"))))
        coordinates = self.options.coordinates or self.network.coordinates or by_heading
        if points is None:
            return None, None
        points = without_placeholders(points, coordinates)
        if coordinates == LONLAT and not self.options.coordinates and not could_be_degrees(points):
            warn("the longitudes and latitudes are not degrees, so they are taken for plain positions")
            coordinates = None
        return as_points(points), coordinates

    def _positions(self, x: str | None, y: str | None) -> Any:
        """Positions only matter to pictures, so unusable ones are left out with a warning."""
        nodes, both = self.network.nodes, self._attribute("pos")
        if (known := self.network.positions) is not None:
            return np.pad(known, ((0, len(nodes) - len(known)), (0, 0)), constant_values=np.nan)
        if self.network.places:
            return as_points([self.network.places.get(node) for node in nodes])
        try:
            if x and y:
                points = as_points(list(zip(self._numbers(x, nodes), self._numbers(y, nodes), strict=True)))
            elif both:
                values = self.network.attributes[both]
                if not values:
                    return None
                points = as_points([_as_point(values.get(place)) for place in range(len(nodes))])
            else:
                return None
            if points is None:
                raise InputError("they are not pairs of numbers")
        except InputError as error:
            warn(f"the positions are left out: {error}")
            return None
        return points


def _as_point(value: object) -> object:
    """In a table a point is text, such as "(1.5, 2)" or the GeoJSON that pandapower writes."""
    return re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", value) if isinstance(value, str) else value
