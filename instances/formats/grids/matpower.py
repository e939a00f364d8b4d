"""MATPOWER case files. They are MATLAB programs: their tables are read, and nothing is run."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.formats.grids.grid import SWITCH, Branch, Condition, Grid
from biconpart.instances.formats.network import Network, ReadOptions
from biconpart.instances.formats.source import Source

# The columns that we use, by MATPOWER's own names, counted from 1.
FOR_FLOWS = {"BR_X": 4, "RATE_A": 6, "TAP": 9}  # a fault in these matters only to --ratings
COLUMNS = {
    "bus": {"BUS_I": 1, "BUS_TYPE": 2, "PD": 3, "GS": 5},
    "branch": {"F_BUS": 1, "T_BUS": 2, "BR_STATUS": 11, **FOR_FLOWS},
    "gen": {"GEN_BUS": 1, "GEN_STATUS": 8, "PMAX": 9},
    "switch": {"F_BUS": 1, "T_BUS": 2, "STATE": 5, "STATUS": 0},  # from PowerModels; 0 is the last column
}
UNUSED_COLUMNS = re.compile(
    r"QD|BS|BUS_AREA|VM|VA|BASE_KV|ZONE|VMAX|VMIN|BR_[RB]|RATE_[BC]|SHIFT|ANGM(IN|AX)|[PQ]G|QMAX|[PQ]MIN|VG|MBASE"
)
ISOLATED = 4
NOT_LINKS = {
    "dcline": "DC line(s)",
    "branchdc": "DC branch(es)",
    "dcbranch": "DC branch(es)",
    "ne_branch": "planned branch(es)",
}
LONG_TABLE = re.compile(r"\[[-+.\deEInf\s;,]{1000,}\]")
SPACED_OPERATOR = re.compile(r"[-+*/^(]\s|\s[*/^)]")
OPERATIONS: dict[Any, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    "sqrt": math.sqrt,
}


def read(source: Source) -> Network:
    """Buses and branches in service, with `load` (Pd and Gs) and `generation` (the sum of Pmax)."""
    text = re.sub(r"(?ms)^[ \t]*%\{[ \t]*$.*?^[ \t]*%\}[ \t]*$", "", source.text)
    text = re.sub(r"\.\.\..*\n", " ", re.sub(r"[%#].*", "", text))
    tables = {name: _table(text, name) for name in COLUMNS}
    if not tables["bus"]:
        raise InputError(
            "it is not a MATPOWER case: there is no table mpc.bus; for another format set --format"
        )
    code = LONG_TABLE.sub("[]", text)  # tables are nearly all of a large case, and slow to search
    changed = {column for name in COLUMNS for column in _changed_by_code(code, name)}
    if shape := changed & {"BUS_I", "BUS_TYPE", "BR_STATUS", *COLUMNS["switch"]}:
        raise InputError(
            f"code in the case changes {min(shape)}, and is never run; save the result with savecase"
        )
    network = case_network(
        tables, {name: len(_rows(text, name)) for name in NOT_LINKS}, source.options, _bus_names(source.text)
    )
    columns = dict(network.node_columns)
    for heading, sources in (("load", {"PD", "GS"}), ("pd", {"PD"}), ("generation", set(COLUMNS["gen"]))):
        if changed & sources and heading in columns:
            flaw = (
                f"code in the case changes its {heading} after the table, and is never run; "
                "save the result with MATPOWER's savecase, or give the values in a node table"
            )
            columns[heading] = replace(columns[heading], flaw=flaw)
    equipment = network.equipment
    if equipment and (electrical := changed & FOR_FLOWS.keys()):
        flaw = f"code in the case changes {min(electrical)}, and is never run; save the result with savecase"
        rating = equipment.rating * (math.nan if "RATE_A" in changed else 1)
        equipment = replace(equipment, rating=rating, flaw=flaw)
    return replace(network, node_columns=columns, equipment=equipment)


def case_network(
    tables: Mapping[str, list[tuple[Any, ...]]],
    others: Mapping[str, int],
    options: ReadOptions,
    names: Sequence[str] = (),
) -> Network:
    """`tables` have the COLUMNS, and `others` counts the rows of each of NOT_LINKS."""
    isolated = (bus for bus, kind, *_ in tables["bus"] if kind == ISOLATED)
    grid = Grid((bus for bus, *_ in tables["bus"]), isolated, "of type 4", options)
    for bus, _, demand, shunt in tables["bus"]:
        grid.add("pd", bus, demand)
        grid.add("load", bus, demand)
        grid.add("load", bus, shunt)
    if len(names) == len(tables["bus"]):
        for (bus, *_), name in zip(tables["bus"], names, strict=True):
            grid.describe(bus, name=name.strip())
    for number, (one, other, status, reactance, rating, tap) in enumerate(tables["branch"], 1):
        condition = Condition.LIVE if status > 0 else Condition.OFF
        grid.link(f"branch {number}", one, other, condition, Branch(reactance * (tap or 1), rating))
    for number, (one, other, state, status) in enumerate(tables["switch"], 1):
        condition = Condition.LIVE if state > 0 else Condition.OPEN
        grid.link(f"switch {number}", one, other, condition if status > 0 else Condition.DEAD, SWITCH)
    for bus, state, most in tables["gen"]:
        if state > 0:
            grid.add("generation", bus, most)
    return grid.network({f"{what} of mpc.{name}": others[name] for name, what in NOT_LINKS.items()})


def _bus_names(text: str) -> list[str]:
    """From the text with its comments, since a name may hold a comment mark."""
    found = re.search(r"(?m)^[ \t]*(?:\w+\.)?bus_name\s*=\s*\{((?:'[^'\n]*'|[^'}])*+)\}", text)
    return [name.replace("''", "'") for name in re.findall(r"'((?:[^'\n]|'')*)'", found[1] if found else "")]


def _table(text: str, name: str) -> list[tuple[Any, ...]]:
    """The columns that we use."""
    rows = _rows(text, name)
    for number, cells in enumerate(rows, 1):
        if len(cells) < least_width(name):
            raise InputError(f"row {number} of the table {name} has only {len(cells)} columns")
    readers = [
        (_number_or_nan if key in FOR_FLOWS else _number, place) for key, place in COLUMNS[name].items()
    ]
    return [
        tuple(read(cells[place - 1]) if place <= len(cells) else 0 for read, place in readers)
        for cells in rows
    ]


def least_width(name: str) -> int:
    """A table of buses that ends before its shunts has none."""
    return max(place for column, place in COLUMNS[name].items() if column != "GS")


def _rows(text: str, name: str) -> list[list[str]]:
    """The cells of the first literal table of that name."""
    if name not in text:
        return []
    found = re.search(rf"(?m)^[ \t]*(?:\w+\.)?{name}\s*=\s*\[([^\]]*)(\]?)", text)
    if found and not found[2]:
        raise InputError(f"the table {name} is cut short")
    rows = []
    for line in re.split(r"[;\n]", found[1] if found else ""):
        # In MATLAB "1 - 2" is one cell and "1 -2" two.
        if SPACED_OPERATOR.search(line):
            line = re.sub(r"\s*([*/^])\s*|\s*([-+])\s+|(\()\s+|\s+(\))", r"\1\2\3\4", line)
        if cells := line.replace(",", " ").split():
            rows.append(cells)
    return rows


def _changed_by_code(text: str, name: str) -> set[str]:
    """The columns in use that any statement but the table itself may assign to. In doubt, all."""
    changed: set[str] = set()
    statements = re.findall(rf"(?m)(?:^|[;,])[ \t]*(?:\w+\.)?{name}[ \t]*(\(.*?\))?[ \t]*[-+*/]?=(?!=)", text)
    rebuilt = re.search(rf"\b{name}\s*=\s*\[[^\]]*\][ \t]*[^;\s]", text) or re.search(
        r"(?m)^\s*mpc\s*=(?!\s*struct)", text
    )
    if rebuilt or statements.count("") > 1:
        return set(COLUMNS[name])
    for subscript in filter(None, statements):
        columns = re.search(r",\s*(\[[\w\s,]+\]|\w+)\s*\)$", subscript)
        for word in re.findall(r"\w+", columns[1]) if columns else [":"]:
            if word in COLUMNS[name] or word.isdigit():
                changed |= {
                    column for column, number in COLUMNS[name].items() if word in (column, str(number))
                }
            elif not UNUSED_COLUMNS.fullmatch(word):
                return set(COLUMNS[name])
    return changed


def _number(cell: str) -> int | float:
    try:
        value = float(cell)
    except ValueError:
        try:
            value = _evaluate(ast.parse(cell[:200].replace("^", "**"), mode="eval").body)
        except (SyntaxError, ValueError, KeyError, ArithmeticError, TypeError):
            raise InputError(f"cannot work out the value {cell[:60]!r}") from None
    return int(value) if value.is_integer() else value


def _number_or_nan(cell: str) -> float:
    try:
        return _number(cell)
    except InputError:
        return math.nan


def _evaluate(node: ast.expr) -> float:
    match node:
        case ast.Constant(int(value) | float(value)):
            return float(value)
        case ast.Name("pi"):
            return math.pi
        case ast.UnaryOp(sign, operand):
            return OPERATIONS[type(sign)](_evaluate(operand))
        case ast.BinOp(left, operation, right):
            return OPERATIONS[type(operation)](_evaluate(left), _evaluate(right))
        case ast.Call(ast.Name(function), [argument], []):
            return OPERATIONS[function](_evaluate(argument))
    raise ValueError
