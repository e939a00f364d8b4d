"""pandapower's tables, from an object, JSON or a workbook, and in today's units.

Files are read as plain data. pandapower's own reader imports and calls what a file names.
"""

import re
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.json_documents import listed, parse_json
from biconpart.instances.formats.text.workbook import Workbook

Table = dict[Any, dict[str, Any]]  # rows by their index

GENERATORS = ("ext_grid", "gen", "sgen")
CONSTANTS = {"": None, "True": True, "False": False}
UNREADABLE = "it is not a network as pandapower's to_json writes it; load it there and save it again"


def of_object(net: Any, name: str) -> Table:
    if name not in net:
        return {}
    frame = net[name].astype(object).where(net[name].notna(), None)
    return _rows(frame.index.tolist(), frame.columns.tolist(), frame.to_numpy().tolist())


def of_json(content: dict[str, Any], name: str) -> Table:
    """Until version 1.6 a table was a plain mapping from each column to its values."""
    if content.get(name) is None:
        return {}
    frame = unwrapped(content[name])
    if "columns" in frame or "data" in frame:
        return _rows(listed(frame, "index"), listed(frame, "columns"), listed(frame, "data"))
    if not all(isinstance(values, dict) for values in frame.values()):
        raise InputError(UNREADABLE)
    index = sorted({key for values in frame.values() for key in values}, key=int)
    return {int(key): {column: values.get(key) for column, values in frame.items()} for key in index}


def of_workbook(book: Workbook, name: str) -> Table:
    if name not in book.names:
        return {}
    rows = book.rows(name)
    rows.require_values()
    header, *body = rows.cells or [()]
    cells = [[_typed(cell) for cell in row[1:]] + [None] * (len(header) - len(row)) for row in body]
    return _rows([int(row[0]) for row in body], list(header[1:]), cells)


def version_of(content: Any) -> str:
    """Of the format. Before 2.11 it was that of the release."""
    return str(content.get("format_version") or content.get("version") or "1.0")


def version_of_workbook(book: Workbook) -> str:
    """Its sheet of parameters has them in a row, or in a column."""
    rows = book.rows("parameters").cells if "parameters" in book.names else []
    in_a_row = dict(zip(*rows, strict=False)) if len(rows) == 2 else {}
    return version_of({row[0]: row[-1] for row in rows} | in_a_row)


def unwrapped(wrapper: Any) -> dict[str, Any]:
    inner = wrapper.get("_object", wrapper) if isinstance(wrapper, dict) else None
    if not isinstance(inner, str | dict):
        raise InputError(UNREADABLE)
    return parse_json(inner) if isinstance(inner, str) else inner


def in_megawatts(name: str, table: Table) -> Table:
    """Version 1 has kilowatts, and counts generation as negative, so that its least power is the most."""
    if not any(column.endswith("_kw") for row in list(table.values())[:1] for column in row):
        return table
    sign, bound = (-1, {"min_p_kw": "max_p_kw", "max_p_kw": "min_p_kw"}) if name in GENERATORS else (1, {})
    for row in table.values():
        for column in [column for column in row if column.endswith("_kw") and row[column] is not None]:
            row.setdefault(bound.get(column, column).removesuffix("kw") + "mw", sign * row[column] / 1000)
    return table


def _typed(cell: str) -> Any:
    if re.fullmatch(r"-?\d{1,18}", cell):
        return int(cell)
    return float(cell) if re.fullmatch(r"-?(\d+\.?\d*(e[-+]?\d+)?|inf)", cell) else CONSTANTS.get(cell, cell)


def _rows(index: list[Any], columns: list[Any], data: list[Any]) -> Table:
    rows = {key: dict(zip(columns, row, strict=True)) for key, row in zip(index, data, strict=True)}
    if len(rows) < len(index):
        raise InputError("a table has the same index twice")
    return rows
