"""Which code ran, and on what."""

import hashlib
import platform
import re
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from importlib.metadata import distributions
from pathlib import Path

import biconpart
from biconpart.solving.arguments import usable_cores


def short_hash(texts: Iterable[str], digits: int) -> str:
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:digits]


@cache
def version() -> str:
    """The release and a hash of the source that a run depends on, which may have changed since the commit."""
    digest = hashlib.sha256()
    folders = [
        Path(import_module(f"biconpart.{name}").__path__[0])
        for name in ("core", "instances", "heuristics", "exact", "solving", "benchmark")
    ]
    sources = [path for folder in folders for path in sorted(folder.rglob("*.py"))]
    for path in sources + sorted(Path(biconpart.__file__).parent.glob("*.py")):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{biconpart.__version__}.{digest.hexdigest()[:8]}"


@cache
def machine() -> str:
    """No host name, so that a results folder can be published as it is."""
    processor = platform.processor() or platform.machine()
    details = Path("/proc/cpuinfo")
    if details.exists() and (model := re.search(r"model name\s*:\s*(.*)", details.read_text())):
        processor = model[1]
    return f"{processor}, {usable_cores()} cores, {platform.system()}, Python {platform.python_version()}"


@cache
def installed_packages() -> str:
    """Each package but biconpart at its version, as pip takes constraints."""
    versions: dict[str, str] = {}
    for found in distributions():
        facts = found.metadata
        if facts and "Name" in facts and "Version" in facts:
            # Of two with one name, Python imports the first.
            versions.setdefault(re.sub(r"[-_.]+", "-", facts["Name"]).lower(), facts["Version"])
    return "".join(f"{name}=={versions[name]}\n" for name in sorted(versions) if name != "biconpart")
