"""What a referee needs to repeat a study: the suite, the command, the user's source and the versions.

They go to provenance/ID/ in the results folder. The shards of one study share an ID.
"""

import hashlib
import json
import time
from pathlib import Path
from typing import Any

import tomli_w

from biconpart.benchmark import programs
from biconpart.benchmark.cases import Case
from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.jobs import Job, Shard
from biconpart.benchmark.provenance import installed_packages, machine, version
from biconpart.benchmark.suites import Suite
from biconpart.instances.formats.stored.results import (
    HERE,
    INSTRUCTIONS,
    PROVENANCE,
    Invocation,
    instance_path,
    read_invocations,
)
from biconpart.instances.formats.text.files import copy_file, read_bytes, write_file
from biconpart.instances.library.catalogue import PREFIX
from biconpart.user_methods import import_path

LARGEST_COPIED = 50 * 2**20  # bytes of one of a program's files
LOADER = '''"""A function that lay in no module. The .txt file beside this one shows its source."""

import pickle
from pathlib import Path

solve = pickle.loads(Path(__file__).with_suffix(".pickle").read_bytes())
'''
PREAMBLE = """# How to repeat this study

Each folder under provenance/ holds a suite with every setting written out, the source of the methods
that are not biconpart's, and the versions of all packages that were installed. That source runs when you
repeat the study, so read it first. Run the commands from this folder, with a clone of the biconpart that
is named below.

Runs under an iteration limit repeat exactly on one thread. Runs against the clock do not, and
`biconpart compare` tells whether they differ by more than chance. `biconpart report .` rebuilds the tables
from the stored runs, and checks their solutions again.
"""


def keep_for_repeating(
    folder: Path, suite: Suite, planned: list[Job], own: list[Job], command: str, shard: Shard | None
) -> str:
    """`own` are those of the `planned` jobs that the command runs. Returns the place of the kept suite."""
    plan = _digest(version(), *sorted(job.key for job in planned))
    home = folder / PROVENANCE / _digest(plan, installed_packages())
    document = {
        "seeds": suite.seeds,
        "methods": [
            _method_table(entrant, home) for entrant in suite.entrants if _has_runs(entrant, planned)
        ],
        "instances": [_case_table(case) for case in suite.cases],
    }
    write_file(home / "suite.toml", tomli_w.dumps(document))
    if suite.file:
        write_file(home / "suite-as-given.toml", read_bytes(suite.file))
    write_file(home / "packages.txt", installed_packages())
    invocation = Invocation(
        command=command,
        date=time.strftime("%Y-%m-%d %H:%M UTC", time.gmtime()),
        version=version(),
        machine=machine(),
        plan=plan,
        shard=[shard.number, shard.count] if shard else None,
        keys=[job.key for job in own],
    )
    write_file(home / f"command-{shard or 'whole'}.json", json.dumps(invocation) + "\n")
    write_instructions(folder)
    return f"{HERE}/{PROVENANCE}/{home.name}/suite.toml"


def write_instructions(folder: Path) -> None:
    sections = []
    for home, invocations in read_invocations(folder).items():
        place = f"{PROVENANCE}/{home}"
        lines = [f"## {place}", "", f"biconpart {invocations[0]['version']} made these runs by:", ""]
        for invocation in invocations:
            lines.append(f"    # {invocation['date']}, on {invocation['machine']}")
            lines += [f"    {line}" for line in invocation["command"].splitlines()]
        lines += [
            "",
            "To repeat them:",
            "",
            f"    pip install --constraint {place}/packages.txt PATH/TO/biconpart",
            f"    biconpart bench {place}/suite.toml --output ../again-{home}",
            f"    biconpart compare . ../again-{home}",
        ]
        sections.append("\n".join(lines) + "\n")
    if sections:
        write_file(folder / INSTRUCTIONS, "\n".join([PREAMBLE, *sections]))


def _digest(*texts: str) -> str:
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:8]


def _has_runs(entrant: Entrant, jobs: list[Job]) -> bool:
    return any(job.entrant is entrant for job in jobs)


def _case_table(case: Case) -> dict[str, Any]:
    table: dict[str, Any]
    if case.given is None:
        recipe = {name: value for name, value in case.recipe.items() if name != "seed"}
        table = {"family": case.family, **recipe, **case.changes, "seeds": [case.recipe.get("seed", 0)]}
    elif case.is_of_the_library:
        table = {"files": PREFIX + case.name}
    else:
        table = {"files": instance_path("../..", case.given.fingerprint()).as_posix(), "name": case.name}
    return table | ({"group": case.group} if case.group else {})


def _method_table(entrant: Entrant, home: Path) -> dict[str, Any]:
    """Copies its code to `home`, where a suite's methods are looked for."""
    table: dict[str, Any] = {"label": entrant.label}
    for module in entrant.modules:
        copy_file(module.path, home / module.relative_path)
    if entrant.command:
        _copy_program(entrant.command, entrant.folder, home)
        table |= {"command": entrant.command, "format": entrant.format, "takes": entrant.takes}
    elif entrant.closure:
        name = f"function_{entrant.closure.digest[:12]}"
        write_file(home / f"{name}.py", LOADER)
        write_file(home / f"{name}.pickle", entrant.closure.pickled)
        write_file(home / f"{name}.txt", entrant.closure.listing)
        table["name"] = f"{name}:solve"
    else:
        table["name"] = entrant.name if entrant.is_built_in else import_path(entrant.name)
    table |= {
        "options": {name: value for name, value in entrant.options.items() if value is not None} or None,
        "time_limit": entrant.time_limit
        if isinstance(entrant.time_limit, str | None)
        else float(entrant.time_limit),
        "max_iterations": entrant.max_iterations and int(entrant.max_iterations),
        "threads": int(entrant.threads),
        "groups": entrant.groups,
        "kind": entrant.kind,
    }
    return {key: value for key, value in table.items() if value is not None}


def _copy_program(command: list[str], folder: Path, home: Path) -> None:
    """Its files below the suite's folder. Others, such as an interpreter, are the system's."""
    for path in programs.files_of(command, folder):
        is_inside = path.is_relative_to(folder) and ".." not in path.parts
        if is_inside and path.stat().st_size <= LARGEST_COPIED:
            copy_file(path, home / path.relative_to(folder))
