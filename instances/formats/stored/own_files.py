"""Which files of a results folder we made. No others are replaced, moved or deleted."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from biconpart.instances.errors import InputError
from biconpart.instances.formats.stored.results import (
    CHARTS,
    FAILURES,
    INSTANCES,
    INSTRUCTIONS,
    PROVENANCE,
    RESULTS_FORMAT,
    SKIPPED,
    SOLUTIONS,
    STARTS,
    TABLES,
    has_skips,
    read_rows,
)
from biconpart.instances.formats.text.files import DRAFT, blaming, read_bytes, write_file
from biconpart.instances.formats.text.json_documents import listed, parse_json

LOCK, LEASE, REPORT_LIST = ".lock", ".lease", ".report.json"
INSTRUCTIONS_TITLE = "# How to repeat this study"
# A folder with only these counts as empty.
TRIFLES = (LOCK, LEASE, ".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep", ".gitignore")
BY_HASH = re.compile(r"[0-9a-f]{8,20}(\.json\.gz)?")
REPORT_NAME = re.compile(rf"({CHARTS}/)?\w[\w-]*\.\w+")

# What a report wrote before it kept a list. Unlike `report_names`, these never grow: a later table's name
# in an old folder is a user's file.
EARLIER_TABLES = "error hit_rate timing summary paired methods families pairs family_pairs anytime".split()
EARLIER_PROOF_TABLES = ["exact", "verify", "verify_hit_rate"]
EARLIER_CHARTS = re.compile(
    r"(error-by-(nodes|mean-degree|thin-share|part-nodes|supply)|(error-over-time|on-target)(-\d+)?"
    r"|quality-(optimum|best-known)|time-by-size|found-and-proved|performance-profile|closing-in)\.(svg|pdf)"
)


def require_results_or_empty(folder: Path) -> None:
    others = sorted(
        path.name for path in folder.glob("*") if path.name not in TRIFLES and not DRAFT.fullmatch(path.name)
    )
    if others and not _is_results_folder(folder):
        raise InputError(
            f"{folder} has other files, such as {others[0]}, and is not a results folder; "
            "choose an empty or a new one for --output"
        )


def _is_results_folder(folder: Path) -> bool:
    if _has(folder / "format.json", RESULTS_FORMAT):
        return True
    try:
        return not (folder / "format.json").exists() and bool(read_rows(folder))
    except InputError:
        return False


def require_replaceable(folder: Path, names: Iterable[str]) -> None:
    """Raise if a file of the user's has one of these names."""
    own = {*report_files(folder), *_accounts(folder)}
    for name in names:
        if name not in own and ((folder / name).exists() or (folder / name).is_symlink()):
            raise InputError(
                f"{folder / name} would be overwritten, and biconpart did not make it; move it away"
            )


def report_files(folder: Path) -> list[str]:
    """Those that the last report wrote."""
    path = folder / REPORT_LIST
    if not path.exists():
        return _earlier_report_files(folder) if _has(folder / "report.html", "<title>biconpart: ") else []
    with blaming(path):
        names = listed(parse_json(read_bytes(path).decode(errors="replace")), "files")
    return [name for name in names if isinstance(name, str) and REPORT_NAME.fullmatch(name)]


def list_report_files(folder: Path, names: Iterable[str]) -> None:
    write_file(folder / REPORT_LIST, json.dumps({"files": sorted(names)}) + "\n")


def _earlier_report_files(folder: Path) -> list[str]:
    has_proofs = not _has(folder / "report.html", "<p>No exact method ")
    tables = EARLIER_TABLES + (EARLIER_PROOF_TABLES if has_proofs else [])
    # A later page names its tables, since a copy by `cp *` loses the list.
    tables += [
        name for name in TABLES if name not in tables and _has(folder / "report.html", f">{name}.csv<")
    ]
    charts = [path.name for path in (folder / CHARTS).glob("*") if EARLIER_CHARTS.fullmatch(path.name)]
    documents = ["tables.md", "tables.tex", "report.html"]
    return [*(f"{name}.csv" for name in tables), *documents, *(f"{CHARTS}/{name}" for name in charts)]


def stored_entries(folder: Path, subfolder: str) -> list[Path]:
    """Ours are named by a hash."""
    return sorted(path for path in (folder / subfolder).glob("*") if BY_HASH.fullmatch(path.name))


def own_paths(folder: Path) -> Iterator[Path]:
    """The files and folders of the stored runs and of their report. runs.csv comes last."""
    for subfolder in (SOLUTIONS, INSTANCES, FAILURES, PROVENANCE):
        yield from stored_entries(folder, subfolder)
    starts = [STARTS] if _is_results_folder(folder / STARTS) else []
    names = [*starts, *_accounts(folder), *report_files(folder), REPORT_LIST, "runs.csv"]
    yield from (folder / name for name in names if (folder / name).exists())


def remove_drafts(folder: Path) -> None:
    """Those that a killed command was writing. The caller holds the lock."""
    homes = [path for name in (FAILURES, PROVENANCE) for path in stored_entries(folder, name)]
    drafts = [path for name in ("", SOLUTIONS, INSTANCES, CHARTS) for path in (folder / name).glob(".*.tmp")]
    drafts += [path for home in (*homes, folder / STARTS) for path in home.rglob(".*.tmp")]
    for path in drafts:
        if DRAFT.fullmatch(path.name):
            path.unlink(missing_ok=True)


def _accounts(folder: Path) -> list[str]:
    """The files that say how the study was run, if they are ours."""
    found = {INSTRUCTIONS: _has(folder / INSTRUCTIONS, INSTRUCTIONS_TITLE), SKIPPED: has_skips(folder)}
    return [name for name, is_ours in found.items() if is_ours]


def _has(path: Path, text: str) -> bool:
    with blaming(path):
        return path.is_file() and text.encode() in read_bytes(path)
