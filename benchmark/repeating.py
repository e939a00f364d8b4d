"""What a referee needs to repeat a study: the suite, the command, each method's own source and the versions.

They go to provenance/ID/ in the results folder. The shards of one study share an ID. Of the user's other
files only hashes are kept, since any of them may hold a password or a licence.
"""

import json
import re
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import tomli_w

from biconpart.benchmark import programs
from biconpart.benchmark.cases import Case
from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.imports import digest_of
from biconpart.benchmark.jobs import Job, Shard
from biconpart.benchmark.privacy import value_without_paths, without_paths
from biconpart.benchmark.provenance import installed_packages, machine, short_hash, version
from biconpart.benchmark.suites import Suite
from biconpart.instances.formats.stored.own_files import INSTRUCTIONS_TITLE
from biconpart.instances.formats.stored.results import (
    HERE,
    INSTRUCTIONS,
    PROVENANCE,
    Invocation,
    instance_path,
    read_invocations,
)
from biconpart.instances.formats.text.files import blaming, copy_file, decode, read_bytes, write_file
from biconpart.instances.formats.text.json_documents import parse_json
from biconpart.instances.library.catalogue import PREFIX
from biconpart.solving.user_methods import import_path

DIGITS = 8  # of the hashes in names
SOURCES = "sources.json"  # for each label, the file that is kept and the hashes of its code
PREAMBLE = f"""{INSTRUCTIONS_TITLE}

Each folder under provenance/ holds a suite with every setting written out, the own source file of each method
that is not biconpart's, and the versions of all packages that were installed. That source runs when you
repeat the study, so read it first. Run the commands from this folder, with a clone of the biconpart that
is named below.

The methods' other files are not here: ask the authors for them. {SOURCES} has the hashes of their code, and
the column `files` of runs.csv those of the data that each run read. A hash is the start of the file's
SHA-256, with Unix line ends if it is text. Absolute paths are cut short.

Runs under an iteration limit repeat exactly on one thread. Runs against the clock do not, and
`biconpart compare` tells whether they differ by more than chance. `biconpart report .` rebuilds the tables
from the stored runs, and checks their solutions again.
"""


def keep_for_repeating(
    folder: Path, suite: Suite, planned: list[Job], own: list[Job], command: str, shard: Shard | None
) -> str:
    """`own` are those of the `planned` jobs that the command runs. Returns the place of the kept suite."""
    plan = short_hash([version(), *sorted(job.key for job in planned)], DIGITS)
    home = folder / PROVENANCE / short_hash([plan, installed_packages()], DIGITS)
    entrants = list({job.entrant.label: job.entrant for job in planned}.values())
    named = [entrant for entrant in entrants if not entrant.closure]
    document: dict[str, Any] = {"seeds": suite.seeds}
    if suite.start and suite.start.closure:  # without it the exact methods would run on other terms
        named = [entrant for entrant in named if not entrant.is_exact]
    elif suite.start and any(entrant.is_exact for entrant in named):
        document["start"] = _method_table(suite.start)
    cases = [case for case in suite.cases if case.can_be_named]
    document |= {"methods": list(map(_method_table, named)), "instances": list(map(_case_table, cases))}
    write_file(home / "suite.toml", tomli_w.dumps(document))
    if suite.file:
        write_file(home / "suite-as-given.toml", without_paths(decode(read_bytes(suite.file))))
    users = [entrant for entrant in [*entrants, suite.start] if entrant and not entrant.is_built_in]
    sources = {entrant.label: _keep_source(entrant, home) for entrant in users}
    sources |= {f"the instance {case.name}": _needs_of(case) for case in suite.cases if case.conditions}
    write_file(home / SOURCES, json.dumps(sources, indent=2) + "\n")
    write_file(home / "packages.txt", installed_packages())
    invocation = Invocation(
        command=without_paths(command),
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


def own_sources(home: Path) -> set[str]:
    """The names of the methods' own source files there. In release 0.1.0, only the suite tells them."""
    if (home / SOURCES).exists():
        return {str(source.get("kept")) for source in _read_sources(home).values()}
    suite = (home / "suite.toml").read_text("utf-8", "replace") if (home / "suite.toml").exists() else ""
    modules = re.findall(r'name = "(?!function_)([\w.]+):', suite)
    return {f"{module.replace('.', '/')}.py" for module in modules}


def _read_sources(home: Path) -> dict[str, dict[str, Any]]:
    """As `_keep_source` gives them, by label."""
    with blaming(home / SOURCES):
        found = parse_json(decode(read_bytes(home / SOURCES))) if (home / SOURCES).exists() else {}
    return {label: source for label, source in found.items() if isinstance(source, dict)}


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
            *_what_is_missing(_read_sources(folder / place)),
            f"    pip install --constraint {place}/packages.txt PATH/TO/biconpart",
            f"    biconpart bench {place}/suite.toml --output ../again-{home}",
            f"    biconpart compare . ../again-{home}",
        ]
        sections.append("\n".join(lines) + "\n")
    if sections:
        write_file(folder / INSTRUCTIONS, "\n".join([PREAMBLE, *sections]))


def _what_is_missing(sources: dict[str, dict[str, Any]]) -> Iterator[str]:
    for label, source in sources.items():
        if source.get("is_left_out"):
            yield f"    # {label} has a condition that lay in no module, so the suite leaves it out"
        elif source.get("is_function"):
            text = f"its text is in {source['kept']}" if source.get("kept") else "it had no text"
            yield f"    # {label} lay in no module, so the suite leaves it out; {text}"
        elif missing := [name for name in source.get("hashes", ()) if name != source.get("kept")]:
            yield f"    # {label} also needs {', '.join(missing)}"


def _case_table(case: Case) -> dict[str, Any]:
    table: dict[str, Any]
    if case.given is None:
        recipe = {name: value for name, value in case.recipe.items() if name != "seed"}
        table = {"family": case.family, **recipe, **case.changes, "seeds": [case.recipe.get("seed", 0)]}
    elif case.is_of_the_library:
        table = {"files": PREFIX + case.name}
    else:
        table = {"files": instance_path("../..", case.given.fingerprint()).as_posix(), "name": case.name}
    if case.conditions:
        table["conditions"] = [condition.path for condition in case.conditions]
    return table | ({"group": case.group} if case.group else {})


def _method_table(entrant: Entrant) -> dict[str, Any]:
    table: dict[str, Any] = {"label": entrant.label}
    if entrant.command:
        table["command"] = value_without_paths(entrant.command)
        table |= {"format": entrant.format, "takes": entrant.takes}
    else:
        table["name"] = entrant.name if entrant.is_built_in else import_path(entrant.name)
    options = {name: value for name, value in entrant.full_options.items() if value is not None}
    table |= {
        "options": value_without_paths(options) or None,
        "time_limit": entrant.time_limit
        if isinstance(entrant.time_limit, str | None)
        else float(entrant.time_limit),
        "max_iterations": entrant.max_iterations and int(entrant.max_iterations),
        "threads": int(entrant.threads),
        "groups": entrant.groups,
        "kind": entrant.kind,
    }
    return {key: value for key, value in table.items() if value is not None}


def _keep_source(entrant: Entrant, home: Path) -> dict[str, Any]:
    """Copies its own source to `home`, where a suite's methods are looked for."""
    hashes = {module.relative_path.as_posix(): module.digest for module in entrant.modules}
    kept, module = None, entrant.own_module
    if entrant.command:
        files = programs.files_of(entrant.command, entrant.folder)
        hashes = {_name_within(entrant.folder, path): digest_of(path) for path in files}
        if script := programs.script_of(entrant.command, entrant.folder):
            kept = _name_within(entrant.folder, script)
            copy_file(script, home / kept)
    elif entrant.closure and entrant.closure.text:
        kept = f"function_{short_hash([entrant.closure.text], DIGITS)}.txt"
        write_file(home / kept, entrant.closure.text)
    elif module and module.path.suffix == ".py":
        kept = module.relative_path.as_posix()
        copy_file(module.path, home / kept)
    return {"kept": kept, "is_function": entrant.closure is not None, "hashes": hashes}


def _needs_of(case: Case) -> dict[str, Any]:
    """Its conditions may hold a planner's data, so only the hashes of their code are kept."""
    modules = (module for condition in case.conditions for module in condition.modules)
    hashes = {module.relative_path.as_posix(): module.digest for module in modules}
    return {"is_left_out": not case.can_be_named, "hashes": hashes}


def _name_within(folder: Path, path: Path) -> str:
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name
