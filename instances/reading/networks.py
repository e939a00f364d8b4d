"""Joins the files of links and the node tables into one network, and builds its circuits."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biconpart.instances.coordinates import named_by
from biconpart.instances.doubts import Doubt, doubt, gathering_doubts
from biconpart.instances.equipment import ALL_KEPT, Equipment
from biconpart.instances.errors import InputError, warn
from biconpart.instances.formats.columns import Column, find_column
from biconpart.instances.formats.grids.pandapower import from_object, is_pandapower
from biconpart.instances.formats.labels import Labels
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.node_names import doubt_names
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text.files import PathLike, blaming
from biconpart.instances.formats.text.names import position_columns
from biconpart.instances.formats.text.rows import Rows
from biconpart.instances.garbage import collection_paused
from biconpart.instances.instance import Label
from biconpart.instances.links import IndexedEdges, fold
from biconpart.instances.reading.circuits import Circuits, build_circuits, verdicts_of
from biconpart.instances.reading.foreign import refuse_foreign_bytes
from biconpart.instances.reading.layers.drawing import Drawing
from biconpart.instances.reading.layers.layer import points_as_columns
from biconpart.instances.reading.layers.points import points_on
from biconpart.instances.reading.link_files import LinkFile, further_sources, read_link_files, sources_of
from biconpart.instances.reading.node_columns import (
    named_by_column,
    padded,
    places_them,
    renamed,
    with_node_table,
)
from biconpart.instances.reading.recognition import FORMATS, TABLE
from biconpart.instances.reading.schema.links import link_schema, without_ignored
from biconpart.instances.reading.schema.states import is_named, state_schema
from biconpart.instances.reading.tables.nodes import NodeTable, node_rows, read_node_table


@dataclass(frozen=True)
class Reading(Network):
    """A network that is built, with the doubts that matter only where double circuits or ratings count."""

    origins: tuple[str, ...] = ()
    on_doubles: tuple[Doubt, ...] = ()
    on_ratings: tuple[Doubt, ...] = ()
    ratings_without_a_unit: tuple[str, ...] = ()  # their headings; they were taken for MW


def title_of(path: Any) -> PathLike:
    return "pandapower" if is_pandapower(path) else path


@collection_paused()
@gathering_doubts()
def read_network(
    path: Any,
    node_tables: PathLike | Iterable[PathLike] | None,
    options: ReadOptions,
    more_links: Iterable[PathLike] = (),
    has_loads: bool = True,
) -> Reading:
    """Without `has_loads`, a format may spare itself the ratings."""
    if options.format not in (None, TABLE, *FORMATS):
        raise InputError(
            f"there is no format {options.format!r}; choose from {', '.join(sorted([TABLE, *FORMATS]))}"
        )
    tables = [node_tables] if isinstance(node_tables, str | os.PathLike) else list(node_tables or ())
    files, drawing = _link_files(path, more_links, options, has_loads)
    nodes = _Nodes(files, drawing, options)
    if not tables and files[0].own_nodes:
        with blaming(files[0].path):
            nodes.add_table(files[0].own_nodes)
    for table in tables:
        with blaming(table):
            source = Source(table, replace(options, sheet=None))
            refuse_foreign_bytes(source)
            nodes.add_table(node_rows(source))
    with blaming(title_of(path)):
        network = nodes.finished()
        _require_named_columns(files, network, options)
    circuits = []
    for file, places in zip(files, nodes.places, strict=True):
        with blaming(file.path):
            circuits.append(build_circuits(_among(network, file.network, places), file.schema, options))
    with blaming(title_of(path)):
        return _without_dead_nodes(_joined(network, files, circuits), options)


def _link_files(
    path: Any, more: Iterable[PathLike], options: ReadOptions, has_loads: bool
) -> tuple[list[LinkFile], Drawing | None]:
    own = [] if is_pandapower(path) else sources_of(path, options, has_loads)
    sources = own + further_sources(title_of(path), more, options)
    files, drawing = read_link_files(sources, options, is_alone=len(sources) == 1 and bool(own))
    if own:
        return files, drawing
    network = from_object(path, options, has_loads)
    return [
        LinkFile(title_of(path), network, link_schema({}, options, True), "a pandapower network"),
        *files,
    ], drawing


class _Nodes:
    """The nodes of all files. `places` has for each file the place of each of its own nodes."""

    def __init__(self, files: list[LinkFile], drawing: Drawing | None, options: ReadOptions) -> None:
        self._drawing, self._options = drawing, options
        first = files[0]
        # A node table uses the names that the file gives, unless it gives them itself.
        named = named_by_column(first.network, options.labels or first.named_by)
        self._is_named = named is not None
        self._network = named or first.network
        self._listed: set[Label] = set(self._network.nodes) if first.declares_nodes else set()
        self._names: dict[Label, Label] = {}
        self.places = [np.arange(len(first.network.nodes))]
        for file in files[1:]:
            self._add_links(file)
        self._doubt_strangers(files)
        for file in files:
            if file.places:
                self._network = with_node_table(self._network, file.places, options.spelling)
        coordinates = next(filter(None, (file.network.coordinates for file in files)), None)
        if drawing:
            placed = NodeTable(drawing.names, [Column("pos", drawing.points.tolist())])
            self._network, coordinates = with_node_table(self._network, placed, None), drawing.coordinates
        self._network = replace(self._network, coordinates=coordinates)

    def add_table(self, rows: Rows) -> None:
        options, drawing, network = self._options, self._drawing, self._network
        rows = points_as_columns(rows, drawing.system if drawing else None)
        if drawing and (axes := position_columns(rows.cells[0] if rows.cells else ())):
            table, names = points_on(drawing, rows, axes, options)
            table = replace(table, nodes=[self._names.get(node, node) for node in table.nodes])
            names = {node: name for node, name in names.items() if node not in self._names}
            self._names |= names
            self._network = renamed(with_node_table(network, table, None), names)
            self._listed.update(names.values())
            return
        table = read_node_table(rows, Labels(network.nodes, options.spelling), options)
        self._network = with_node_table(network, table, options.spelling)
        self._listed.update(table.nodes)
        if places_them(table):
            self._network = replace(self._network, coordinates=named_by(rows.system))
        if unlinked := self._network.nodes[len(network.nodes) :]:
            warn(f"{len(unlinked)} node(s) of the node table have no link, such as {unlinked[0]!r}")

    def finished(self) -> Network:
        network, options = self._network, self._options
        doubt_names(network.nodes, self._listed.intersection(network.nodes), options)
        if options.labels and not self._is_named:
            if (named := named_by_column(network, options.labels)) is None:
                known = ", ".join(network.node_columns) or "none"
                raise InputError(f"no node has the attribute {options.labels!r}; there are: {known}")
            network = named
        return network

    def _add_links(self, file: LinkFile) -> None:
        own = named_by_column(file.network, file.named_by) or file.network
        labels = Labels(self._network.nodes, self._options.spelling)
        self.places.append(np.array(list(map(labels.place, own.nodes)), np.int32))
        nodes = list(labels.index)
        self._network = replace(
            self._network, nodes=nodes, node_columns=padded(self._network.node_columns, len(nodes))
        )
        if file.declares_nodes:
            self._listed.update(map(labels.find, own.nodes))

    def _doubt_strangers(self, files: list[LinkFile]) -> None:
        """A table that shares no node with any other may name the nodes in another way."""
        uses = np.bincount(np.concatenate(self.places), minlength=1)
        for file, places in zip(files[1:], self.places[1:], strict=True):
            if (
                len(places)
                and uses[places].max() == 1
                and not file.declares_nodes
                and self._options.spelling != "exact"
            ):
                doubt(
                    f"{file.origin} has no node in common with the other links",
                    {
                        "if it calls the same nodes otherwise, rename them or see --columns": {},
                        "if its nodes are others": {"spelling": "exact"},
                    },
                )


def _among(network: Network, own: Network, places: Any) -> Network:
    """One file's links, among the nodes of all."""
    equipment = own.equipment and replace(own.equipment, ends=places[own.equipment.ends])
    edges = replace(own.edges, pairs=places[own.edges.pairs])
    return replace(network, edges=edges, link_columns=own.link_columns, equipment=equipment)


def _require_named_columns(files: list[LinkFile], network: Network, options: ReadOptions) -> None:
    columns = {heading: column for file in files for heading, column in file.network.link_columns.items()}
    for flag in ("status", "reactance", "rating", "ignore"):
        products = getattr(options, flag)
        known = columns | (dict(network.node_columns) if flag in ("status", "ignore") else {})
        for name in (name for product in products if products != ("none",) for name in product.split("*")):
            if find_column(known, name.strip()) is None:
                raise InputError(f"the links have no column or attribute {name!r}, which --{flag} names")


def _joined(network: Network, files: list[LinkFile], circuits: list[Circuits]) -> Reading:
    edges = circuits[0].edges
    if len(circuits) > 1:
        pairs = [fold(own.edges, len(network.nodes)).circuits for own in circuits]
        edges = IndexedEdges(np.concatenate(pairs), reverse="parallel")
    on_ratings = [found for own in circuits for found in own.on_ratings]
    if len(bases := {own.base for own in circuits if own.base}) > 1 and bases != {
        "a base of their own",
        "a grid file's base",
    }:
        question = f"the reactances are on different bases: {' and '.join(sorted(bases))}"
        on_ratings.append(Doubt(question, {"give all per unit on one base, or the nodes a column 'kV'": {}}))
    equipment = reduce(Equipment.joined, (own.equipment for own in circuits))
    ratings = (file.schema.figures.rating for file in files)
    return Reading(
        network.nodes,
        edges,
        network.node_columns,
        {},
        replace(equipment, flaw=on_ratings[0].question) if on_ratings else equipment,
        network.coordinates,
        network.terms,
        network.left_out,
        tuple(file.origin for file in files),
        tuple(found for own in circuits for found in own.on_doubles),
        tuple(on_ratings),
        tuple(rating.headings[0] for rating in ratings if rating and not rating.unit),
    )


def _without_dead_nodes(reading: Reading, options: ReadOptions) -> Reading:
    """A node that is out of service stays a node, and loses its links."""
    columns = without_ignored(reading.node_columns, options)
    reading = replace(reading, node_columns=columns)
    candidates = {heading: column for heading, column in columns.items() if not is_named(heading, ["pos"])}
    states = {} if options.keeps_all else state_schema(candidates, options, None, is_alone=True)
    for heading in (heading for heading in states if states[heading]):
        is_dead = verdicts_of(columns[heading], states) > 0
        cell = str(columns[heading].cells[int(is_dead.argmax())])
        warn(f"left out the links of {is_dead.sum()} node(s) whose {heading!r} is {cell!r}; {ALL_KEPT}")
        reading = _cut_off(reading, is_dead)
    marks = set(options.missing_marks)
    if marks and (is_a_mark := np.array([str(node) in marks for node in reading.nodes])).any():
        warn(f"left out the links of {reading.nodes[int(is_a_mark.argmax())]!r}, which --missing names")
        reading = _cut_off(reading, is_a_mark)
    return reading


def _cut_off(reading: Reading, is_out: NDArray[np.bool_]) -> Reading:
    pairs, equipment = reading.edges.pairs, reading.equipment
    return replace(
        reading,
        edges=replace(reading.edges, pairs=pairs[~is_out[pairs].any(axis=1)]),
        equipment=equipment and equipment.only(~is_out[equipment.ends].any(axis=1)),
    )
