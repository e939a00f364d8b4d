"""Turns a network and the user's choices into an instance."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from biconpart.instances.amounts import Number, amount
from biconpart.instances.conditions.terms import NO_CONDITIONS
from biconpart.instances.doubts import gathering_doubts, note_doubt
from biconpart.instances.errors import InputError, nearest_names, warn
from biconpart.instances.formats.columns import BLANKS
from biconpart.instances.formats.labels import Labels
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.files import PathLike, blaming, stem
from biconpart.instances.instance import DEFAULT_RULES, Instance, Label
from biconpart.instances.links import fold
from biconpart.instances.reach import with_offers_within
from biconpart.instances.reading.amounts import capacities_in, numbers_of_nodes, weights_in
from biconpart.instances.reading.networks import Reading, read_network, title_of
from biconpart.instances.reading.positions import located
from biconpart.instances.reading.ratings import default_ratings, for_weights
from biconpart.instances.reading.roots import largest_generators, own_roots
from biconpart.instances.reading.schema.nodes import NodeSchema, column_for, named_column, node_schema
from biconpart.instances.reading.tables.offers import read_offers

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


@gathering_doubts()
def read_instance(
    path: Any,
    roots: Iterable[Label] | None = None,
    max_size: Number | None = None,
    *,
    nodes: PathLike | Iterable[PathLike] | None = None,
    weights: str | Mapping[Label, Number] | None = None,
    capacities: Capacities | None = None,
    generators: int | None = None,
    links: Iterable[PathLike] = (),
    **options: Any,
) -> Instance:
    """Read a network in any supported format. Each argument replaces what the file says.

    `path` may also be a pandapower network. `nodes` is a node table, or several. `weights` and `capacities`
    name a column or attribute, and weights="none" counts nodes. `generators` makes roots of that many of the
    largest generators. `links` are further tables of links. `options` are the rules and conditions of
    `Instance`, `reach`, and a keyword for each flag of docs/formats.md.

    A file that can be read in two ways raises an InputError, which gives the keywords for each.
    """
    given = {"weights": weights, "capacities": capacities, "generators": generators}
    assembly, choices = open_network(path, nodes, links, roots=roots, max_size=max_size, **given, **options)
    return assembly.instance(**choices)


def open_network(
    path: Any,
    nodes: PathLike | Iterable[PathLike] | None = None,
    links: Iterable[PathLike] = (),
    **options: Any,
) -> tuple["Assembly", dict[str, Any]]:
    """Reads the files. The `options` that are for `Assembly.instance` come back, if they are set."""
    choices = {name: value for name in (*CHOICES, *USUAL) if (value := options.pop(name, None)) is not None}
    settings = ReadOptions(**options)
    has_loads = bool(nodes or choices.keys() & {"weights", "capacities", "ratings"})
    return Assembly(read_network(path, nodes, settings, links, has_loads), title_of(path), settings), choices


class Assembly:
    def __init__(self, network: Reading, path: PathLike, options: ReadOptions | None = None) -> None:
        self.network, self.path, self.options = network, path, options or ReadOptions()
        self.labels = Labels(network.nodes, self.options.spelling)
        self.rules = {
            name: value for name, value in network.terms.items() if name in USUAL and value is not None
        }
        self._columns = network.node_columns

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
            bool(self.network.terms.keys() & {"roots", "parts"})
            or column_for("root", self._columns) is not None
        )

    @property
    def has_limit(self) -> bool:
        return "max_size" in self.network.terms or column_for("capacity", self._columns) is not None

    @gathering_doubts()
    def instance(self, **asked: Any) -> Instance:
        """`asked` are any of the CHOICES, the rules and the conditions."""
        network, stored = self.network, self.network.terms
        choices = {name: asked.pop(name, None) for name in CHOICES}
        as_stored = all(choice is None for choice in choices.values())
        as_stored &= all((USUAL | self.rules)[name] == value for name, value in asked.items())
        names_roots = choices["roots"] is not None or choices["generators"] is not None
        rules = self.rules | ({"parts": None, "candidates": None} if names_roots else {}) | asked
        if isinstance(choices["new_links"], str | os.PathLike):
            choices["new_links"] = read_offers(choices["new_links"], self.labels, self.options)
        with blaming(self.path):
            schema = self._schema(choices, rules)
            rules = self._settled(rules, schema)
            equipment = for_weights(network, schema, are_kept=bool(rules.get("ratings")))
            weights = None if isinstance(choices["weights"], str) else choices["weights"]
            if schema.weight:
                weights = weights_in(schema.weight, network, self.options)
            capacities = capacities_in(schema, network, self.options)
            has_roots = names_roots or rules.get("parts") is None
            roots = self._roots(choices, schema, weights, capacities) if has_roots else []
            limits = self._limits(roots, choices["capacities"], capacities if schema.capacity else None)
            max_size = stored.get("max_size") if choices["max_size"] is None else choices["max_size"]
            if not roots and rules.get("parts") is None:
                raise InputError("no roots are given; list them with --roots, or let --parts K choose them")
            if limits is None and max_size is None:
                raise InputError(f"no limit is given; set --max-size{' or --capacities' if roots else ''}")
            is_valued = choices["values"] is not None or choices["priorities"] is not None
            positions, coordinates = located(network, self.options)
            instance = Instance(
                network.nodes,
                network.edges,
                roots,
                max_size,
                weights=weights,
                capacities=limits,
                unit=schema.unit or ("MW" if rules.get("ratings") and "ratings" not in stored else None),
                positions=positions,
                coordinates=coordinates,
                names=self._names(),
                name=str(stored.get("name") or stem(self.path)),
                optimum=stored.get("optimum") if as_stored else None,
                values=self._by_node(choices["values"]) if is_valued else stored.get("values"),
                priorities=self._by_node(choices["priorities"]),
                new_links=stored.get("new_links")
                if choices["new_links"] is None
                else self._offers(choices["new_links"]),
                equipment=equipment,
                **rules,
            )
            return instance if choices["reach"] is None else with_offers_within(instance, choices["reach"])

    def _schema(self, choices: dict[str, Any], rules: dict[str, Any]) -> NodeSchema:
        weights, capacities, max_size = choices["weights"], choices["capacities"], choices["max_size"]
        if capacities is not None and max_size is not None:
            raise InputError("give --max-size or --capacities, not both")
        if max_size is not None and (column := column_for("capacity", self._columns)):
            warn(f"the maximum size replaces the file's {column.heading!r}")
        has_limit = max_size is not None or not isinstance(capacities, str | None)
        others = [
            name
            for name in (choices["values"], choices["priorities"], rules.get("pins"))
            if isinstance(name, str)
        ]
        named = weights if isinstance(weights, str | None) else "none"
        return node_schema(self._columns, named, None if has_limit else capacities, has_limit, others)

    def _settled(self, rules: dict[str, Any], schema: NodeSchema) -> dict[str, Any]:
        """With the default for ratings, and in the labels of the network."""
        rules = dict(rules)
        if rules.get("ratings") == "none":
            rules |= {"ratings": None, "max_loading": None}
        elif rules.get("ratings") is None and "ratings" not in self.network.terms:
            rules["ratings"] = default_ratings(self.network, schema)
        for found in (
            self.network.on_doubles if rules.get("survive") == "link" or rules.get("ratings") else ()
        ):
            note_doubt(found)
        if isinstance(rules.get("candidates"), Iterable) and not isinstance(rules["candidates"], str):
            rules["candidates"] = [self._node(typed, "candidate") for typed in rules["candidates"]]
        return rules | {"pins": self._pins(rules.get("pins"))}

    def _roots(
        self, choices: dict[str, Any], schema: NodeSchema, weights: Any, capacities: list[Any]
    ) -> list[Label]:
        roots, generators = choices["roots"], choices["generators"]
        if roots is not None and generators is not None:
            raise InputError("give --roots or --generators, not both")
        if isinstance(roots, str) or not isinstance(roots, Iterable | None):
            raise InputError(f"roots must be a list of nodes, not {roots!r}")
        if roots is not None:
            return [self._node(root, "root") for root in roots]
        if generators is not None:
            return largest_generators(generators, self.network, self.options, weights, capacities)
        return own_roots(self.network, schema, self.options)

    def _limits(
        self, roots: list[Label], asked: Capacities | None, capacities: list[Any] | None
    ) -> list[Any] | None:
        """`capacities` are those of all nodes, if a column gives them."""
        if isinstance(asked, Mapping):
            by_root = {self.labels.find(root): limit for root, limit in asked.items()}
            return [by_root.get(root) for root in roots]
        if not isinstance(asked, str | None):
            return list(asked)
        if capacities is None or not (roots or asked):
            return None
        index = self.labels.index
        return [capacities[index[root]] if root in index else None for root in roots]

    def _node(self, typed: Label, kind: str) -> Label:
        node, network = self.labels.find(typed), self.network
        if node in self.labels.index:
            return node
        if str(typed) in network.left_out:
            raise InputError(f"{kind} {typed!r} is left out of the graph: {network.left_out[str(typed)]}")
        hint = nearest_names(typed, self.labels.index)
        for heading, column in self._columns.items():
            texts = set(map(str, column.cells))
            if typed in texts and len(texts) > len(network.nodes) / 2:
                hint = f"; it is a node's {heading!r}, so add --labels {heading}"
        raise InputError(f"{kind} {typed!r} is not a node of the graph{hint}")

    def _pins(self, asked: Any) -> Any:
        """A column's, or those given. Where cells are empty, pandas writes the root 7 as 7.0."""
        if isinstance(asked, str):
            asked = (
                {}
                if asked == "none"
                else dict(zip(self.network.nodes, named_column(self._columns, asked).cells, strict=True))
            )
        if not isinstance(asked, Mapping):
            return asked
        find = self.labels.find_edited
        pins = {
            self.labels.find(node): find(root) if isinstance(root, Hashable) else root
            for node, root in asked.items()
        }
        blanks = BLANKS | {mark.casefold() for mark in self.options.missing_marks}
        return {
            node: root
            for node, root in pins.items()
            if str(root).casefold() not in blanks or root in self.labels.index
        }

    def _names(self) -> dict[Label, str]:
        """Those that the file has beside its labels."""
        column = column_for("name", self._columns)
        named = zip(self.network.nodes, column.cells, strict=True) if column else ()
        return {node: str(name) for node, name in named if name not in (None, "") and str(name) != str(node)}

    def _by_node(self, asked: Any) -> Any:
        """Of values or priorities: a column's numbers, or what was given, by the labels of the network."""
        if isinstance(asked, Mapping):
            return {self._node(typed, "node"): number for typed, number in asked.items()}
        if not isinstance(asked, str):
            return asked
        column = named_column(self._columns, asked)
        numbers = numbers_of_nodes(column, self.network, self.options)
        with blaming(column.file):
            for node, number in zip(self.network.nodes, numbers, strict=True):
                if number is not None:
                    amount(f"the {column.heading} of node {node!r}", number)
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
