"""Warnings and errors: one line each, on stderr."""

import sys

from biconpart.instances.formats.text.cells import printable


def note(text: str) -> None:
    print(printable(text), file=sys.stderr)


def warn(text: str) -> None:
    note(f"warning: {text}")


def fail(text: str, status: int) -> int:
    note(f"error: {text}")
    return status
