"""Warnings and errors: one line each, on stderr."""

import sys


def printable(text: object) -> str:
    """A user's text must not break the line or steer the terminal."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in str(text))


def note(text: str) -> None:
    print(printable(text), file=sys.stderr)


def warn(text: str) -> None:
    note(f"warning: {text}")


def fail(text: str, status: int) -> int:
    note(f"error: {text}")
    return status
