"""The version, which setuptools-scm derives from the commit: 0.2.20270102.63413+g1a2b3c4.

Every commit on main can be installed and none is tagged, so the version holds the commit's date and time in
UTC. Unlike a count of commits, those are also known to a shallow clone and to an archive. Both give them as
`git describe` would give a tag: a clone by the command below, and an archive in .git_archival.txt.
"""

from datetime import UTC, datetime
from typing import Any

SERIES = "0.2"  # the heading in CHANGELOG.md


def _dated(found: Any) -> str:
    moment = datetime.fromtimestamp(found.tag.major, UTC)
    return f"{SERIES}.{moment:%Y%m%d}.{int(f'{moment:%H%M%S}')}"


def _commit(found: Any) -> str:
    return f"+{found.node[:8]}"


SETTINGS = {
    "scm": {"git": {"describe_command": "git log -1 --no-show-signature --format=%ct-0-g%H"}},
    "version_scheme": _dated,
    "local_scheme": _commit,
    "fallback_version": f"{SERIES}+unknown",
}
