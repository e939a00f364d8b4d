"""Turns a network and the user's choices into an instance."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from biconpart.instances.amounts import Number
from biconpart.instances.doubts import gathering_doubts, note_doubt
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.labels import Labels
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.files import PathLike, blaming, stem
from biconpart.instances.instance import Instance, Label
from biconpart.instances.links import fold
from biconpart.instances.reach import with_offers_within
from biconpart.instances.reading.amounts import capacities_in, weights_in
from biconpart.instances.reading.file_data import FileData
from biconpart.instances.reading.networks import Reading, read_network, title_of
from biconpart.instances.reading.positions import located
from biconpart.instances.reading.ratings import default_ratings, for_weights
from biconpart.instances.reading.roots import largest_generators, own_roots
from biconpart.instances.reading.schema.nodes import NodeSchema, column_for, node_schema
from biconpart.instances.reading.tables.offers import read_offers
from biconpart.instances.variants import TERMS, VARIANTS, looked_up, still_valid
from biconpart.instances.variants.term import Stored

Capacities = str | Mapping[Label, Number] | Iterable[Number]

CHOICES = (
    "roots",
    "max_size",
    "weights",
    "capacities",
    "generators",
    "reach",
)  # beside the terms of variants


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
    choices = {name: value for name in (*CHOICES, *TERMS) if (value := options.pop(name, None)) is not None}
    settings = ReadOptions(**options)
    has_loads = bool(nodes or choices.keys() & {"weights", "capacities", "ratings"})
    return Assembly(read_network(path, nodes, settings, links, has_loads), title_of(path), settings), choices


class Assembly:
    def __init__(self, network: Reading, path: PathLike, options: ReadOptions | None = None) -> None:
        self.network, self.path, self.options = network, path, options or ReadOptions()
        self.labels = Labels(network.nodes, self.options.spelling)
        self.rules = {
            name: value for name, value in network.terms.items() if name in TERMS and value is not None
        }
        self._columns = network.node_columns
        self._data = FileData(network, self.labels, self.options)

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
        """`asked` are any of the CHOICES and of the terms of variants."""
        network, stored = self.network, self.network.terms
        choices = {name: asked.pop(name, None) for name in CHOICES}
        as_stored = all(choice is None for choice in choices.values())
        as_stored &= all(self._is_as_stored(keyword, value) for keyword, value in asked.items())
        names_roots = choices["roots"] is not None or choices["generators"] is not None
        rules = still_valid(self.rules, choices | asked) | asked
        if isinstance(rules.get("new_links"), str | os.PathLike):
            rules["new_links"] = read_offers(rules["new_links"], self.labels, self.options)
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
                equipment=equipment,
                **rules,
            )
            return instance if choices["reach"] is None else with_offers_within(instance, choices["reach"])

    def _is_as_stored(self, keyword: str, value: Any) -> bool:
        term = TERMS[keyword]
        return term.stored is Stored.EVERYWHERE and self.rules.get(keyword, term.usual) == value

    def _schema(self, choices: dict[str, Any], rules: dict[str, Any]) -> NodeSchema:
        weights, capacities, max_size = choices["weights"], choices["capacities"], choices["max_size"]
        if capacities is not None and max_size is not None:
            raise InputError("give --max-size or --capacities, not both")
        if max_size is not None and (column := column_for("capacity", self._columns)):
            warn(f"the maximum size replaces the file's {column.heading!r}")
        has_limit = max_size is not None or not isinstance(capacities, str | None)
        others = [heading for variant in VARIANTS for heading in variant.headings(rules)]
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
        return looked_up(rules, self._data)

    def _roots(
        self, choices: dict[str, Any], schema: NodeSchema, weights: Any, capacities: list[Any]
    ) -> list[Label]:
        roots, generators = choices["roots"], choices["generators"]
        if roots is not None and generators is not None:
            raise InputError("give --roots or --generators, not both")
        if isinstance(roots, str) or not isinstance(roots, Iterable | None):
            raise InputError(f"roots must be a list of nodes, not {roots!r}")
        if roots is not None:
            return [self._data.node(root, "root") for root in roots]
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

    def _names(self) -> dict[Label, str]:
        """Those that the file has beside its labels."""
        column = column_for("name", self._columns)
        named = zip(self.network.nodes, column.cells, strict=True) if column else ()
        return {node: str(name) for node, name in named if name not in (None, "") and str(name) != str(node)}
