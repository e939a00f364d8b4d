"""Rows from an Excel workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Collection
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.text import files
from biconpart.instances.formats.text.names import plain_name
from biconpart.instances.formats.text.rows import Rows

LINK_SHEETS = ("links", "edges", "lines", "branches")
NODE_SHEETS = ("nodes", "buses", "vertices")
MOST_ROWS = 1_048_576  # Excel's own limit
MOST_COLUMNS = 256


class Workbook:
    def __init__(self, data: bytes) -> None:
        import openpyxl  # it parses with defusedxml, which refuses entities

        try:
            if (
                sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
                > files.MOST_BYTES
            ):
                raise InputError(f"the workbook is over the limit of {files.MOST_BYTES >> 20} MB, unpacked")
            with warnings.catch_warnings(action="ignore"):
                self._book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        except InputError:
            raise
        except Exception:  # openpyxl raises whatever its parsers do
            raise InputError("it is not a readable .xlsx workbook") from None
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
        return found or others[0]

    def rows(self, name: str) -> Rows:
        rows = Rows([], [])
        sheet = self._book[name]
        sheet.reset_dimensions()  # many programs store wrong ones
        try:
            with warnings.catch_warnings(action="ignore"):
                for line, row in enumerate(sheet.iter_rows(max_row=None), 1):
                    if line > MOST_ROWS:
                        break
                    if any(cells := tuple(map(_as_shown, row[:MOST_COLUMNS]))):
                        rows.cells.append(cells)
                        rows.lines.append(line)
        except Exception:
            raise InputError(f"the sheet {name!r} is damaged") from None
        return rows


def _as_shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool) and value == int(value):
        # The format 000 shows the number 7 as the label 007.
        return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0)
    return "" if value is None else str(value).strip()
