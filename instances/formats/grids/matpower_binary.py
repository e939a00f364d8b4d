"""MATPOWER cases in MATLAB's .mat files, read by scipy."""

import contextlib
import io
import struct
import threading
import zlib
from typing import Any

import numpy as np

from biconpart.core.worker import Worker, WorkerError
from biconpart.instances.errors import InputError
from biconpart.instances.formats.grids.matpower import COLUMNS, NOT_LINKS, case_network, least_width
from biconpart.instances.formats.network import Network
from biconpart.instances.formats.source import Source
from biconpart.instances.formats.text import files

MARK = rb"MATLAB \d\.\d MAT-file"
HEADER = 128  # bytes
COMPRESSED = 15  # the type of a packed variable
SECONDS = 120


def read(source: Source) -> Network:
    if source.data.startswith(b"MATLAB 7.3"):
        raise InputError("it is a .mat file of version 7.3, and that is not read; save it again with -v7")
    _require_unpacked_size(source.data)
    # A damaged file can crash scipy's reader, so that runs in a process of its own.
    try:
        with contextlib.closing(Worker()) as worker:
            cases = worker.call(_cases, source.data, seconds=SECONDS, stop=threading.Event())
    except (WorkerError, TimeoutError) as error:
        raise InputError(f"it is no readable .mat file: {error}") from None
    if len(cases) != 1:
        raise InputError(
            f"it holds {len(cases)} MATPOWER cases, and not one struct with a bus and a branch table"
        )
    (case,) = cases
    tables = {name: _columns(name, case.get(name)) for name in COLUMNS}
    others = {name: 0 if case.get(name) is None else len(case[name]) for name in NOT_LINKS}
    return case_network(tables, others, source.options, case["bus_name"])


def _require_unpacked_size(data: bytes) -> None:
    order, start, left = "<" if data[126:128] == b"IM" else ">", HEADER, files.MOST_BYTES
    with contextlib.suppress(struct.error, zlib.error):  # scipy will name the damage
        while start < len(data):
            kind, size = struct.unpack_from(f"{order}II", data, start)
            start += 8 + size
            if kind == COMPRESSED:
                left -= len(zlib.decompressobj().decompress(data[start - size : start], left + 1))
            if left < 0:
                raise InputError(f"the file is over the limit of {files.MOST_BYTES >> 20} MB, unpacked")


def _cases(data: bytes) -> list[dict[str, Any]]:
    """The tables of each struct that has buses, or those at the top, as old cases have them."""
    from scipy.io import loadmat

    variables = loadmat(io.BytesIO(data), spmatrix=False)
    structs = (value for value in variables.values() if isinstance(value, np.ndarray) and value.dtype.names)
    found = [
        variables,
        *({name: one[name] for name in one.dtype.names} for many in structs for one in many.flat),
    ]
    return [
        {name: np.asarray(case[name], float) for name in (*COLUMNS, *NOT_LINKS) if name in case}
        | {"bus_name": ["".join(map(str, np.ravel(cell))) for cell in np.ravel(case.get("bus_name", []))]}
        for case in found
        if "bus" in case and "branch" in case
    ]


def _columns(name: str, table: Any) -> list[tuple[Any, ...]]:
    if table is None or not table.size:
        return []
    if table.ndim != 2 or table.shape[1] < least_width(name):
        raise InputError(f"the table {name} has only {table.shape[-1]} columns")
    table = np.pad(table, ((0, 0), (0, max(0, max(COLUMNS[name].values()) - table.shape[1]))))
    rows = table[:, [column - 1 for column in COLUMNS[name].values()]].tolist()
    return [tuple(int(value) if value.is_integer() else value for value in row) for row in rows]
