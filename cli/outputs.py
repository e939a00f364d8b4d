"""Checks on output paths, made before any work is done."""

import os
from collections.abc import Iterable
from pathlib import Path

from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.files import require_writable


def require_outputs(
    outputs: Iterable[tuple[Path | None, tuple[str, ...]]], inputs: Iterable[Path | None] = ()
) -> None:
    """Each output has one of its endings, can be written, and replaces no input and no other output."""
    taken = {os.path.realpath(path) for path in inputs if path}
    for path, suffixes in outputs:
        if path:
            if os.path.realpath(path) in taken:
                raise InputError(f"{path} would be overwritten; choose another name for the output")
            taken.add(os.path.realpath(path))
            require_writable(path, suffixes)
