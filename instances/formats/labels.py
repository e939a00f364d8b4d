"""Finds nodes by their names, as people and spreadsheets spell them."""

import re
import unicodedata
from collections.abc import Iterable

from biconpart.instances.formats.text.names import as_seen
from biconpart.instances.instance import Label


def loosely(name: str) -> str:
    """In lower case and plain letters, and a whole number without the ".0" that pandas gives it."""
    name = unicodedata.normalize("NFKC", name).casefold()
    return name[:-2] if name.endswith(".0") and name[:-2].isdecimal() else name


class Labels:
    """12 and "12" find each other, but "007" never finds 7. With spelling="loose", "ash" finds "Ash"."""

    def __init__(self, nodes: Iterable[Label], spelling: str | None = None) -> None:
        self.index = {node: place for place, node in enumerate(nodes)}
        self._is_loose = spelling == "loose"
        self._by_text: dict[str, Label] | None = None
        self._by_number: dict[int | None, list[Label]] | None = None

    def find(self, typed: Label) -> Label:
        """The node meant, or `typed` itself if there is none."""
        if typed in self.index:
            return typed
        if self._by_text is None:
            self._by_text = {self._text(node): node for node in self.index}
        return self._by_text.get(self._text(typed), typed)

    def place(self, typed: Label) -> int:
        """Of the node meant, which is added if there is none."""
        node = self.find(typed)
        if node not in self.index:
            assert self._by_text is not None
            self._by_text[self._text(node)] = node
        return self.index.setdefault(node, len(self.index))

    def find_edited(self, typed: Label) -> Label:
        """As `find`, in a file that pandas or a spreadsheet has saved: there 7 may be 7.0, and "007" be 7."""
        found = self.find(typed)
        if found in self.index or (number := _whole_number(found)) is None:
            return found
        if self._by_number is None:
            self._by_number = {}
            for node in self.index:
                self._by_number.setdefault(_whole_number(node), []).append(node)
        alike = self._by_number.get(number, [])
        return alike[0] if len(alike) == 1 else found

    def _text(self, node: Label) -> str:
        text = as_seen(str(node))
        return loosely(text) if self._is_loose else text


def _whole_number(label: Label) -> int | None:
    found = re.fullmatch(r"(-?\d{1,15})([.,]0+)?", str(label), re.ASCII)
    return int(found[1]) if found else None
