"""The columns and the nodes of a file, as the terms of variants name them."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from biconpart.instances.amounts import amount
from biconpart.instances.errors import InputError, nearest_names
from biconpart.instances.formats.columns import BLANKS, find_column
from biconpart.instances.formats.labels import Labels
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.text.files import blaming
from biconpart.instances.formats.text.names import NO, YES
from biconpart.instances.instance import Label
from biconpart.instances.node_data import NodeData
from biconpart.instances.reading.amounts import numbers_of_nodes
from biconpart.instances.reading.schema.nodes import named_column


class FileData(NodeData):
    def __init__(self, network: Network, labels: Labels, options: ReadOptions) -> None:
        self._network, self._labels, self._options = network, labels, options

    def node(self, typed: Label, kind: str) -> Label:
        node, network = self._labels.find(typed), self._network
        if node in self._labels.index:
            return node
        if str(typed) in network.left_out:
            raise InputError(f"{kind} {typed!r} is left out of the graph: {network.left_out[str(typed)]}")
        hint = nearest_names(typed, self._labels.index)
        for heading, column in network.node_columns.items():
            texts = set(map(str, column.cells))
            if typed in texts and len(texts) > len(network.nodes) / 2:
                hint = f"; it is a node's {heading!r}, so add --labels {heading}"
        raise InputError(f"{kind} {typed!r} is not a node of the graph{hint}")

    def numbers(self, asked: Any) -> Any:
        if isinstance(asked, Mapping):
            return {self.node(typed, "node"): number for typed, number in asked.items()}
        if not isinstance(asked, str):
            return asked
        column = named_column(self._network.node_columns, asked)
        numbers = numbers_of_nodes(column, self._network, self._options)
        with blaming(column.file):
            for node, number in zip(self._network.nodes, numbers, strict=True):
                if number is not None:
                    amount(f"the {column.heading} of node {node!r}", number)
        return numbers

    def counts(self, heading: str, known: Any) -> Any:
        """A table of nodes replaces what an instance file knows."""
        columns = self._network.node_columns
        if known is not None and not ((column := find_column(columns, heading)) and column.file):
            return self.numbers(known)
        marks = [str(cell).casefold() for cell in named_column(columns, heading).cells]
        if set(marks) <= {*YES, *NO, *BLANKS}:
            return [1 if mark in YES else 0 if mark in NO else None for mark in marks]
        return self.numbers(heading)

    def other_nodes(self, asked: Any) -> Any:
        """Where cells are empty, pandas writes the node 7 as 7.0."""
        if isinstance(asked, str):
            cells = () if asked == "none" else named_column(self._network.node_columns, asked).cells
            asked = dict(zip(self._network.nodes, cells, strict=False))
        if not isinstance(asked, Mapping):
            return asked
        labels = self._labels
        others = {
            labels.find(node): labels.find_edited(other) if isinstance(other, Hashable) else other
            for node, other in asked.items()
        }
        blanks = BLANKS | {mark.casefold() for mark in self._options.missing_marks}
        return {
            node: other
            for node, other in others.items()
            if str(other).casefold() not in blanks or other in labels.index
        }

    def offers(self, asked: Any) -> Any:
        return list(map(self._offer, asked)) if isinstance(asked, Iterable) else asked

    def _offer(self, offer: Any) -> Any:
        is_triple = isinstance(offer, list | tuple) and len(offer) == 3
        if is_triple and all(isinstance(end, Hashable) for end in offer):
            return self._labels.find(offer[0]), self._labels.find(offer[1]), offer[2]
        return offer
