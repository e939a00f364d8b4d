"""Reads the network that a command names, and says what was read."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from biconpart.instances.doubts import DoubtError, gathering_doubts
from biconpart.instances.messages import note, warn
from biconpart.instances.reading.assembly import Assembly, open_network


@contextmanager
def described(file: Path, reading: dict[str, Any]) -> Iterator[tuple[Assembly, dict[str, Any]]]:
    """The line on what was read comes first, once the input has proved usable. Warnings wait for it."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            with gathering_doubts():
                assembly, choices = open_network(file, **reading)
                yield assembly, choices
            note(assembly.description)
        except DoubtError:
            caught.clear()  # they are of a reading that may be the wrong one
            raise
        finally:
            for message in dict.fromkeys(str(warning.message) for warning in caught):
                warn(message)


def inputs_of(file: Path, reading: dict[str, Any]) -> list[Path | None]:
    return [file, *reading["nodes"], reading["new_links"], *reading["links"]]
