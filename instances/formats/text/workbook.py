"""Rows from an Excel workbook."""

import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Collection
from typing import Any

from biconpart.instances.doubts import doubt
from biconpart.instances.errors import InputError
from biconpart.instances.formats.text import files
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.formats.text.rows import Rows

LINK_SHEETS = ("links", "edges", "lines", "branches", "link", "edge", "line", "branch")
NODE_SHEETS = ("nodes", "buses", "vertices", "node", "bus")
MOST_ROWS = 1_048_576  # Excel's own limit
MORE_LINK_SHEETS = (
    *LINK_SHEETS,
    *"transformers transformer transformer2w trafos trafo switches switch jumper".split(),
    *"cables pipes pumps valves transformer3w transformers3w trafo3w ties breakers impedance".split(),
)
MOST_CELLS = 100_000_000


class Workbook:
    def __init__(self, data: bytes) -> None:
        self._data = data
        try:
            archive = zipfile.ZipFile(io.BytesIO(data))
            if sum(entry.file_size for entry in archive.infolist()) > files.MOST_BYTES:
                raise InputError(f"the workbook is over the limit of {files.MOST_BYTES >> 20} MB, unpacked")
            self._book = self._load(values=True)
            sheets = (name for name in archive.namelist() if "worksheets/" in name)
            self._has_formulas = any(re.search(rb"<(\w+:)?f[ >/]", archive.read(name)) for name in sheets)
        except InputError:
            raise
        except Exception:  # openpyxl raises whatever its parsers do
            raise InputError(
                "it is no readable .xlsx workbook; save it again or, if it is an archive, unpack it"
            ) from None
        self.names: list[str] = [sheet.title for sheet in self._book.worksheets]

    def named(self, wanted: Collection[str]) -> str | None:
        return next((name for name in self.names if plain_name(name) in wanted), None)

    def link_sheet(self, asked: str | None) -> str:
        others = [name for name in self.names if plain_name(name) not in NODE_SHEETS]
        if asked is None and not self.named(LINK_SHEETS) and len(others) > 1:
            others = [name for name in others if self.rows(name).cells]
        found = self.named([plain_name(asked)] if asked else LINK_SHEETS)
        if found is None and (asked or len(others) != 1):
            raise InputError(f"choose the sheet of links with --sheet: {', '.join(self.names)}")
        chosen = found or others[0]
        unread = [name for name in others if name != chosen and plain_name(name) in MORE_LINK_SHEETS]
        unread = [name for name in unread if not asked and len(self.rows(name).cells) > 1]
        if unread:
            doubt(
                f"beside the sheet {chosen!r}, there may be links in {', '.join(map(repr, unread))}",
                {"to read all": {"sheet": ",".join([chosen, *unread])}, "to read one": {"sheet": chosen}},
            )
        return chosen

    def rows(self, name: str) -> Rows:
        try:
            with warnings.catch_warnings(action="ignore"):
                return self._rows(name)
        except InputError:
            raise
        except Exception:
            raise InputError(f"the sheet {name!r} is damaged") from None

    def _rows(self, name: str) -> Rows:
        rows = Rows([], [])
        cells_seen = 0
        formulas = _cells(self._load(values=False), name) if self._has_formulas else itertools.repeat(())
        for line, (row, written) in enumerate(zip(_cells(self._book, name), formulas, strict=False), 1):
            if line > MOST_ROWS or (cells_seen := cells_seen + len(row)) > MOST_CELLS:
                raise InputError(f"the sheet {name!r} is too large; save it as CSV")
            cells = list(map(_as_shown, row))
            for column, (value, formula) in enumerate(zip(row, written, strict=False)):
                # A formula that came to empty text has the type "str".
                if formula.data_type == "f" and value.value is None and value.data_type != "str":
                    rows.uncomputed.append((line, column))
                    cells[column] = str(formula.value)
            if any(cells):
                rows.cells.append(tuple(cells))
                rows.lines.append(line)
        return rows

    def _load(self, values: bool) -> Any:
        import openpyxl  # it parses with defusedxml, which refuses entities

        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=values)


def _cells(book: Any, name: str) -> Any:
    sheet = book[name]
    sheet.reset_dimensions()  # many programs store wrong ones
    return sheet.iter_rows(max_row=None)


def _as_shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool) and value == int(value):
        # The format 000 shows the number 7 as the label 007.
        return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0)
    return "" if value is None else str(value).strip()
