"""Flags that several commands share, and the parsing of lists and options."""

import csv
import json
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from biconpart.instances.errors import InputError
from biconpart.instances.lateness import SCALED

TimeLimit = Annotated[float | None, Option(metavar="SECONDS", help="Wall-clock time for one solve.")]
STUDY_LIMIT = "or `scaled`: a millisecond for each node, and at least a second."
RunLimit = Annotated[
    str | None, Option(metavar="SECONDS", help=f"Wall-clock time for one run, {STUDY_LIMIT}")
]
ProofLimit = Annotated[
    str | None, Option(metavar="SECONDS", help=f"Wall-clock time for one proof, {STUDY_LIMIT}")
]
MaxIterations = Annotated[
    int | None, Option(metavar="N", help="Stop after N iterations; repeatable on one thread.")
]
Seed = Annotated[int, Option(metavar="N", help="The random seed.")]
Method = Annotated[
    str,
    Option(
        metavar="NAME",
        help="auto, anneal, exact, cpsat, mip, packing, price, grow, grow-r, grow-n, grasp, vns, aco, "
        "or module:function.",
    ),
]
MethodOptions = Annotated[
    list[str] | None, Option(metavar="NAME=VALUE", help="A method's option, such as p0=0.7; repeatable.")
]
Verbose = Annotated[bool, Option("--verbose", help="Log each phase, with the bound and the counts so far.")]
Threads = Annotated[int | None, Option(metavar="N", help="[default: one for each core]")]
Initial = Annotated[
    Path | None, Option(metavar="SOLUTION", help="Start from this solution, repaired if need be.")
]
Outputs = Annotated[
    list[Path] | None, Option(metavar="FILE", help="Save as .json, .csv, .graphml or .geojson; repeatable.")
]
Plot = Annotated[Path | None, Option(metavar="FILE", help="Draw as .png, .svg or .pdf, or as a page: .html.")]
Actions = Annotated[
    Path | None, Option(metavar="FILE", help="Save the links to open, close or build as .csv.")
]

Methods = Annotated[
    str | None, Option(metavar="A,B", help="Methods, the suite's labels, or module:function.")
]
Start = Annotated[
    str | None, Option(metavar="METHOD", help="Every exact method starts from this method's solution.")
]
Workers = Annotated[int | None, Option(metavar="N", help="Runs at once.  [default: one for each core]")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]
Folder = Annotated[Path | None, Option(metavar="DIR", help="The results folder.  [default: results/NAME]")]
Timeout = Annotated[
    float | None, Option(metavar="SECONDS", help="A run that takes longer has hung, and fails.")
]
Seeds = Annotated[int | None, Option(metavar="N", help="Run each method with the seeds 1 to N.")]
StudyOptions = Annotated[
    list[str] | None, Option(metavar="NAME=VALUE", help="An option, for each method that has it; repeatable.")
]
Strict = Annotated[bool, Option("--strict", help="A late run fails, and a failed run gives exit status 1.")]
Fresh = Annotated[bool, Option("--fresh", help="Set the folder's runs aside and start again.")]
Cells = Annotated[bool, Option("--cells", help="Print every cell, and not one row for each family.")]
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


def time_limit_from(text: str | None) -> float | str | None:
    if text is None or text == SCALED:
        return text
    try:
        return float(text)
    except ValueError:
        raise InputError(f"--time-limit takes a number of seconds, or {SCALED}; not {text!r}") from None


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
