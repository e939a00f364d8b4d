"""Where an input has two readings, it is refused with the options that settle each.

A reader that has a doubt notes it and goes on with any one reading, so that one message lists them all.
"""

import shlex
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from biconpart.instances.errors import InputError

Options = Mapping[str, Any]  # keywords of `read_instance`

CURRENT_FILE: ContextVar[Any] = ContextVar("the file that is being read", default=None)
_GATHERED: ContextVar[list["Doubt"] | None] = ContextVar("the doubts so far", default=None)


@dataclass(frozen=True)
class Doubt:
    """`readings` maps each reading, in words, to its options. One without options is plain advice."""

    question: str
    readings: Mapping[str, Options] = field(default_factory=dict)
    file: object = field(default_factory=CURRENT_FILE.get)

    def lines(self, in_python: bool) -> Iterator[str]:
        yield self.question if self.file is None else f"{self.file}: {self.question}"
        for reading, options in self.readings.items():
            if not options:
                yield f"  {reading}"
            elif in_python:
                yield f"  {reading}: {_as_keywords(options)}  (as flags, {_as_flags(options)})"
            else:
                yield f"  {reading}: {_as_flags(options)}"


class DoubtError(InputError):
    """Its text gives keywords, and `lines` the flags alone."""

    lines: tuple[str, ...] = ()

    @classmethod
    def of(cls, doubts: list[Doubt]) -> "DoubtError":
        error = cls("\n".join(line for doubt in doubts for line in doubt.lines(in_python=True)))
        error.lines = tuple(line for doubt in doubts for line in doubt.lines(in_python=False))
        return error


def doubt(question: str, readings: Mapping[str, Options]) -> None:
    note_doubt(Doubt(question, readings))


def note_doubt(found: Doubt) -> None:
    gathered = _GATHERED.get()
    if gathered is None:
        raise DoubtError.of([found])
    if found not in gathered:
        gathered.append(found)


def refusal(question: str, readings: Mapping[str, Options]) -> DoubtError:
    """To raise, where no reading is left to go on with."""
    doubt(question, readings)
    return DoubtError.of(_GATHERED.get() or [])


@contextmanager
def gathering_doubts() -> Iterator[None]:
    """Raises them at its end, and in place of any input error, which a wrong reading may have caused."""
    if _GATHERED.get() is not None:
        yield
        return
    gathered: list[Doubt] = []
    token = _GATHERED.set(gathered)
    try:
        yield
    except InputError:
        if not gathered:
            raise
    finally:
        _GATHERED.reset(token)
    if gathered:
        raise DoubtError.of(gathered)


def _as_keywords(options: Options) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in options.items())


def _as_flags(options: Options) -> str:
    words = []
    for name, value in options.items():
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        elif isinstance(value, list):
            words += [f"--{flag}", ",".join(map(_as_item, value))]
        else:
            words += [f"--{flag}", str(value)]
    return shlex.join(words)


def _as_item(text: str) -> str:
    """A flag's list is a row of CSV."""
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
