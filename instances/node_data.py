"""Where a variant looks up the attributes and the nodes that its terms name."""

from typing import Any

from biconpart.instances.errors import InputError


class NodeData:
    """Those of a networkx graph. reading/file_data.py does the same for a file.

    What is asked for may be a name, or the data itself. What makes no sense stays, for `Instance` to refuse.
    """

    def __init__(self, graph: Any) -> None:
        self._graph = graph

    def node(self, typed: Any, kind: str) -> Any:
        """The node that is meant. `kind` says what it is to be, such as a root."""
        return typed

    def numbers(self, asked: Any) -> Any:
        """A number for each node that has one."""
        return self._attribute(asked)

    def counts(self, heading: str, known: Any) -> Any:
        """As `numbers`, where yes and no stand for 1 and 0. What is `known` of them already comes first."""
        return self.numbers(heading if known is None else known)

    def other_nodes(self, asked: Any) -> Any:
        """Another node for each node that has one."""
        return self._attribute(asked)

    def offers(self, asked: Any) -> Any:
        """Two nodes and a cost each."""
        return asked

    def _attribute(self, asked: Any) -> Any:
        if not isinstance(asked, str):
            return asked
        found = {node: value for node, value in self._graph.nodes(data=asked) if value is not None}
        if not found:
            raise InputError(f"no node has the attribute {asked!r}")
        return found
