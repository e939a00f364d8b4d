"""A term of a variant: a keyword, a flag, a key of a suite and a key of our files, all in one."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any


class Form(Enum):
    """What its flag takes."""

    WORD = auto()
    COLUMN = auto()  # of the nodes
    WHOLE = auto()
    NUMBER = auto()
    SWITCH = auto()
    FILE = auto()
    NODES = auto()  # with commas between them
    REPEATED = auto()  # a text each time that the flag is given


class Stored(Enum):
    """A solution file has the terms that a user might forget to give to `check`, but no data of nodes."""

    EVERYWHERE = auto()
    WITH_THE_INSTANCE = auto()
    NOWHERE = auto()  # an `Instance` turns it into another term


def _itself(value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Term:
    """Without a `form` it has no flag. `from_flag`, `to_json` and `from_json` convert a value that is set."""

    keyword: str
    form: Form | None = None
    metavar: str | None = None
    help: str = ""
    usual: Any = None
    stored: Stored = Stored.EVERYWHERE
    own_flag: str | None = None
    own_key: str | None = None
    from_flag: Callable[[Any], Any] = _itself
    to_json: Callable[[Any], Any] = _itself
    from_json: Callable[[Any], Any] = _itself

    @property
    def flag(self) -> str:
        return self.own_flag or "--" + self.keyword.replace("_", "-")

    @property
    def key(self) -> str:
        """In a file."""
        return self.own_key or self.keyword
