"""Gathers what all files say of the nodes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from biconpart.instances.errors import warn
from biconpart.instances.formats.columns import Column, Columns, find_column
from biconpart.instances.formats.labels import Labels
from biconpart.instances.formats.network import Network
from biconpart.instances.formats.text.names import POINT_NAMES, X_NAMES, Y_NAMES, plain_name, position_columns
from biconpart.instances.instance import Label
from biconpart.instances.reading.tables.nodes import NodeTable

POSITIONS = X_NAMES + Y_NAMES + POINT_NAMES


def with_node_table(network: Network, table: NodeTable, spelling: str | None) -> Network:
    """Its columns replace the network file's own, and add to those of other tables. New nodes are added."""
    labels = Labels(network.nodes, spelling)
    places = list(map(labels.place, table.nodes))
    nodes = list(labels.index)
    replaced = {plain_name(column.heading) for column in table.columns if column.file}
    if places_them(table) and replaced:  # so that no earlier position mixes with these
        replaced.update(POSITIONS)
    columns = {
        heading: column
        for heading, column in padded(network.node_columns, len(nodes)).items()
        if column.file or plain_name(heading) not in replaced
    }
    for column in table.columns:
        cells = [None] * len(nodes)
        for place, cell in zip(places, column.cells, strict=True):
            cells[place] = None if cell == "" else cell
        new = replace(column, cells=cells)
        columns[new.heading] = _merged(columns[new.heading], new, nodes) if new.heading in columns else new
    return replace(network, nodes=nodes, node_columns=columns)


def places_them(table: NodeTable) -> bool:
    return position_columns(column.heading for column in table.columns) is not None


def padded(columns: Columns, size: int) -> Columns:
    """For nodes that were added."""
    return {
        heading: column
        if len(column.cells) == size
        else replace(column, cells=[*column.cells, *[None] * (size - len(column.cells))])
        for heading, column in columns.items()
    }


def named_by_column(network: Network, heading: str | None) -> Network | None:
    """A node without such a name keeps its id, and a repeated name gets "#id" added. None if none has one."""
    column = find_column(network.node_columns, heading) if heading else None
    if column is None:
        return None
    names = [
        str(node if cell in (None, "") else cell)
        for node, cell in zip(network.nodes, column.cells, strict=True)
    ]
    uses = Counter(names)
    new = [
        name if uses[name] == 1 else f"{name}#{node}" for name, node in zip(names, network.nodes, strict=True)
    ]
    if repeats := [node for node, name in zip(new, names, strict=True) if uses[name] > 1]:
        warn(f"{len(repeats)} nodes share a label, so their ids were added, as in {repeats[0]!r}")
    return renamed(network, dict(zip(network.nodes, new, strict=True)))


def renamed(network: Network, names: Mapping[Label, Label]) -> Network:
    terms = dict(network.terms)
    if terms.get("roots"):
        terms["roots"] = [names.get(root, root) for root in terms["roots"]]
    return replace(network, nodes=[names.get(node, node) for node in network.nodes], terms=terms)


def _merged(old: Column, new: Column, nodes: list[Label]) -> Column:
    """Tables that disagree spoil the column, which matters only if it is used."""
    pairs = list(zip(old.cells, new.cells, strict=True))
    flaw = old.flaw or new.flaw
    clashes = (
        node
        for node, (one, other) in zip(nodes, pairs, strict=True)
        if None not in (one, other) and one != other
    )
    if old.file and (clash := next(clashes, None)) is not None:
        flaw = f"the {new.heading} of node {clash!r} is not that in {old.file}; keep one of them"
    elif old.file and (old.stated_unit, old.semicolons) != (new.stated_unit, new.semicolons):
        flaw = f"the column {new.heading!r} is not written as in {old.file}; put both in one table"
    return replace(new, cells=[other if one is None else one for one, other in pairs], flaw=flaw)
