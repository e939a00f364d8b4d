"""A file, in whichever shape a reader wants it. Each shape is worked out once."""

import copy
import re
from dataclasses import replace
from functools import cached_property
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.layers import MARK as LAYER_MARK
from biconpart.instances.formats.layers import LayerFile, geojson_rows
from biconpart.instances.formats.network import ReadOptions
from biconpart.instances.formats.text.files import PathLike, decode, read_bytes, suffix
from biconpart.instances.formats.text.json_documents import parse_json
from biconpart.instances.formats.text.rows import Rows, split_rows
from biconpart.instances.formats.text.workbook import Workbook

ZIP_MARK = b"PK\x03\x04"
HEAD = 20_000  # characters in which a format's sign must stand
XML_ROOT = re.compile(
    r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[.*?\])*+>)\s*)*+<(?:\w+:)?(\w+)[\s/>]", re.S
)


class Source:
    """It `stands_alone` if no other links are joined to it. Without loads, ratings need not be worked out."""

    def __init__(self, path: PathLike, options: ReadOptions, has_loads: bool = True) -> None:
        self.data, self.ending, self.options = read_bytes(path), suffix(path), options
        self.path, self.has_loads, self.stands_alone = path, has_loads, True

    @cached_property
    def book(self) -> Workbook | LayerFile | None:
        if re.match(LAYER_MARK, self.data):
            return LayerFile(self.path)
        return Workbook(self.data) if self.data.startswith(ZIP_MARK) else None

    @cached_property
    def text(self) -> str:
        # EPANET stops reading at [END], and some of its files have filler behind that.
        padded = re.search(rb"(?i)\n\[END\]\s*\0", self.data) if b"\0" in self.data else None
        # XML names its own encoding. A file that says UTF-16 in single bytes was saved again by an editor.
        declared = re.match(rb"""(?i)\s*<\?xml[^>]*encoding=["'](?!utf)([\w.-]+)""", self.data[:200])
        encoding = self.options.encoding or (declared[1].decode() if declared else None)
        return decode(self.data[: padded.end() - 1] if padded else self.data, encoding)

    @cached_property
    def head(self) -> str:
        return "" if self.book else self.text[:HEAD]

    @cached_property
    def sheet(self) -> str:
        return self.book.link_sheet(self.options.sheet) if self.book else ""

    @cached_property
    def rows(self) -> Rows:
        """Of the text, of a GIS layer, or of the workbook's sheet of links."""
        if self.book:
            return self.book.rows(self.sheet)
        if self.is_geojson:
            return geojson_rows(self.json)
        return split_rows(self.text, self.options.delimiter)

    @property
    def is_geojson(self) -> bool:
        return "features" in self.json_keys and self.json.get("type") == "FeatureCollection"

    @cached_property
    def json(self) -> dict[str, Any]:
        return parse_json(self.text)

    @cached_property
    def json_keys(self) -> frozenset[str]:
        """Empty unless the text opens as a JSON object."""
        return frozenset(self.json if re.match(r'\s*\{\s*"', self.head) else ())

    @cached_property
    def xml_root(self) -> str | None:
        """The name of the outermost element, if the text opens as XML."""
        opening = self.head.lstrip()
        found = XML_ROOT.match(self.head)
        return found[1].lower() if found and ("</" in self.text or opening.startswith("<?xml")) else None

    def with_options(self, **changes: Any) -> "Source":
        """Before `rows` is first used, if the changes bear on them."""
        other = copy.copy(self)
        other.options = replace(self.options, **changes)
        return other

    def require_xml_root(self, name: str, title: str) -> None:
        if self.xml_root not in (name, None):
            raise InputError(f"it is not {title}: its outermost element is <{self.xml_root}>")
