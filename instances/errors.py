"""The errors and the warning that users see."""

import difflib
import numbers
import warnings
from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """A file, graph or argument cannot be used. The message names the cause."""


class FileError(InputError):
    """Its message already says which file is at fault."""


class InputWarning(UserWarning):
    """The input was usable, but something in it was changed or left out."""


class InvalidSolutionError(RuntimeError):
    """A method gave an answer that the checker rejects, or one that contradicts a bound.

    `solution` is that answer, if it had the form of one, and `violations` are the rules that it breaks.
    """

    def __init__(self, message: str = "", solution: Any = None, violations: Iterable[Any] = ()) -> None:
        super().__init__(message)
        self.solution = solution
        self.violations = list(violations)


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def nearest_names(name: object, known: Iterable[object]) -> str:
    """A clause for an error message that lists the known names most like `name`, or nothing."""
    wanted = str(name).casefold()
    # Comparing against a million names would take a minute; those of a like length come first.
    names = sorted(map(str, known), key=lambda text: abs(len(text) - len(wanted)))[:50_000]
    by_folded = {text.casefold(): text for text in names}
    close = difflib.get_close_matches(wanted, by_folded, n=3, cutoff=0.4)
    return f"; nearest: {', '.join(repr(by_folded[text]) for text in close)}" if close else ""


def require_whole(name: str, value: object, least: int) -> None:
    """Raise unless `value` is an integer of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
