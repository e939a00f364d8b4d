"""The breadth-first trees of all growing parts, in memory that follows the nodes and not roots × nodes."""

from typing import Any

import numpy as np

from biconpart.core.problem import ints

FIELDS = "node part same_node parent child sibling anchor distance queued_next pending queued"


class Forest:
    """An entry is one part's view of one node: the paper's Root (`anchor`), Dist and Eval (`pending`).

    Entries link to each other by index, -1 being none: those of a node through `same_node`, the
    children of a parent through `sibling`, and a part's queue through `queued_next`.
    """

    def __init__(self, nodes: int, parts: int) -> None:
        self.capacity = 8 * nodes + 50_000
        self.entries: Any = np.zeros(self.capacity, [(field, np.int32) for field in FIELDS.split()])
        self.at_node = ints(nodes, -1)
        self.stack = ints(nodes)
        self.head = ints(parts, -1)
        self.tail = ints(parts, -1)
        self.far = 1 << 29  # the distance of an entry that is not in its tree
        self.size = 0

    def clear(self) -> None:
        for entry in range(self.size):
            self.at_node[self.entries[entry].node] = -1
            self.head[self.entries[entry].part] = -1
        self.size = 0

    def entry(self, node: int, part: int) -> int:
        """The entry of `node` for `part`, made if there is none."""
        entry = self.at_node[node]
        while entry >= 0:
            if self.entries[entry].part == part:
                return entry
            entry = self.entries[entry].same_node
        entry = self.size
        self.size += 1
        self.entries[entry].node = node
        self.entries[entry].part = part
        self.entries[entry].same_node = self.at_node[node]
        self.entries[entry].distance = self.far
        self.entries[entry].parent = -1
        self.entries[entry].child = -1
        self.entries[entry].queued = False
        self.at_node[node] = entry
        return entry

    def enqueue(self, entry: int) -> None:
        self.entries[entry].pending = True
        if self.entries[entry].queued:
            return
        part = self.entries[entry].part
        self.entries[entry].queued = True
        self.entries[entry].queued_next = -1
        if self.head[part] < 0:
            self.head[part] = entry
        else:
            self.entries[self.tail[part]].queued_next = entry
        self.tail[part] = entry

    def dequeue(self, part: int) -> None:
        self.entries[self.head[part]].queued = False
        self.head[part] = self.entries[self.head[part]].queued_next

    def attach(self, entry: int, parent: int) -> None:
        self.entries[entry].parent = parent
        self.entries[entry].sibling = self.entries[parent].child
        self.entries[parent].child = entry
        self.entries[entry].anchor = self.entries[parent].anchor
        self.entries[entry].distance = self.entries[parent].distance + 1
        self.enqueue(entry)

    def rehang(self, top: int) -> None:
        """Algorithm 2: measure the branch below `top`, now a member, from it, and queue it deepest first."""
        entry, child = top, self.entries[top].child
        while True:
            while child >= 0 and self.entries[child].distance == 0:
                child = self.entries[child].sibling
            if child >= 0:
                self.entries[child].anchor = top
                self.entries[child].distance = self.entries[entry].distance + 1
                entry, child = child, self.entries[child].child
                continue
            self.enqueue(entry)
            if entry == top:
                return
            entry, child = self.entries[entry].parent, self.entries[entry].sibling

    def cut(self, top: int) -> None:
        """Algorithm 4: another part took the node of `top`. Its branch leaves, its ancestors look again."""
        parent = self.entries[top].parent
        if self.entries[parent].child == top:
            self.entries[parent].child = self.entries[top].sibling
        else:
            entry = self.entries[parent].child
            while self.entries[entry].sibling != top:
                entry = self.entries[entry].sibling
            self.entries[entry].sibling = self.entries[top].sibling
        while parent >= 0:
            if not self.entries[parent].pending:
                self.enqueue(parent)
            parent = self.entries[parent].parent if self.entries[parent].distance else -1
        self.stack[0] = top
        count = 1
        while count:
            count -= 1
            entry = self.stack[count]
            child = self.entries[entry].child
            self.entries[entry].distance = self.far
            self.entries[entry].parent = -1
            self.entries[entry].child = -1
            while child >= 0:
                self.stack[count] = child
                count += 1
                child = self.entries[child].sibling
