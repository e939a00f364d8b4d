"""Flags that several commands share, and the parsing of lists and options."""

import csv
import json
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from biconpart.instances.errors import InputError

Roots = Annotated[
    str | None, Option(metavar="A,B,C", help="The roots. Put a name with a comma in double quotes.")
]
MaxSize = Annotated[float | None, Option(metavar="M", help="The most nodes, or weight, in one part.")]
Nodes = Annotated[
    Path | None, Option(metavar="FILE", help="A table of nodes: weights, capacities, roots, positions.")
]
Weights = Annotated[
    str | None, Option(metavar="NAME", help="The column or attribute of node weights, or 'none'.")
]
Capacities = Annotated[
    str | None, Option(metavar="NAME|A,B", help="A limit for each root: a column, or numbers.")
]
Generators = Annotated[int | None, Option(metavar="K", help="Take the K largest generators as roots.")]
Format = Annotated[
    str | None, Option(metavar="NAME", help="edges, json, graphml, gml, metis, dimacs or matpower.")
]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The text's encoding, such as cp1250.")]
Delimiter = Annotated[
    str | None, Option(metavar="MARK", help="What separates cells: a character, 'tab' or 'space'.")
]
DecimalMark = Annotated[str | None, Option(metavar="MARK", help="The decimal mark: '.' or ','.")]
Header = Annotated[
    bool | None, Option("--header/--no-header", help="Whether the first row of links is a header.")
]
Columns = Annotated[
    str | None, Option(metavar="A,B", help="The columns with a link's two ends: names or positions.")
]
Sheet = Annotated[str | None, Option(metavar="NAME", help="The workbook's sheet of links.")]
LabelAttribute = Annotated[
    str | None, Option(metavar="NAME", help="The node attribute that names the nodes.")
]

TimeLimit = Annotated[float | None, Option(metavar="SECONDS", help="Wall-clock time for one solve.")]
MaxIterations = Annotated[
    int | None, Option(metavar="N", help="Stop after N iterations; repeatable on one thread.")
]
Seed = Annotated[int, Option(metavar="N", help="The random seed.")]

Methods = Annotated[
    str | None, Option(metavar="A,B", help="Methods, the suite's labels, or module:function.")
]
Workers = Annotated[int | None, Option(metavar="N", help="Runs at once.  [default: one for each core]")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]
Folder = Annotated[Path | None, Option(metavar="DIR", help="The results folder.  [default: results/NAME]")]
Timeout = Annotated[
    float | None, Option(metavar="SECONDS", help="A run that takes longer has hung, and fails.")
]
Fresh = Annotated[bool, Option("--fresh", help="Set the folder's runs aside and start again.")]
RetryFailed = Annotated[bool, Option("--retry-failed", help="Run the folder's failed runs again.")]


def split(text: str | None) -> list[str] | None:
    if text is None:
        return None
    return [
        item.strip()
        for row in csv.reader(text.splitlines(), skipinitialspace=True)
        for item in row
        if item.strip()
    ]


def capacities_from(text: str | None) -> Any:
    """A list of numbers, or else the name of a column."""
    try:
        return None if text is None else [float(item) for item in text.split(",")]
    except ValueError:
        return text


def options_from(pairs: list[str] | None) -> dict[str, Any]:
    options = {}
    for pair in pairs or []:
        name, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"--option takes NAME=VALUE, not {pair!r}")
        try:
            options[name.replace("-", "_")] = json.loads(value)
        except ValueError:
            options[name.replace("-", "_")] = value
    return options
