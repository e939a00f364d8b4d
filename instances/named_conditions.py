"""A condition of the user's own: its name in files and messages, and one call of it."""

import numbers
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from biconpart.instances.errors import FileError, InputError
from biconpart.instances.functions import Function, imported, name_of

NODES_NAMED = 8
LEAST, MOST = 1e-300, 1e300  # of an excess


class MissingConditionError(FileError):
    """A file names a condition that was not given. We never run code just because a file names it."""

    def __init__(self, name: str, file: str) -> None:
        path = without_hash(name)
        super().__init__(
            f"the {file} was made under the condition {path}, and cannot be judged without it; "
            f"give --condition {path}, or conditions=[...] in Python"
        )


@dataclass(frozen=True)
class Named:
    """A function under the name "module:function". That which a file names has no `function`."""

    name: str
    function: Function | None = None
    is_found_by_its_name: bool = False

    @classmethod
    def found(cls, path: str) -> "Named":
        if ":" not in path:
            raise InputError(f"a condition is given as module:function, and not as {path!r}")
        return cls(path, imported(path, f"the condition {path!r}"), is_found_by_its_name=True)

    def __call__(self, root: Hashable, nodes: Sequence[Hashable]) -> Any:
        assert self.function is not None
        return self.function(root, nodes)


def full_name(function: Function) -> str:
    """As files have it. A study adds "@" and a hash of the code."""
    if isinstance(function, Named):
        return function.name
    if isinstance(function, partial):
        return full_name(function.func)
    return f"{getattr(function, '__module__', None) or type(function).__module__}:{name_of(function)}"


def goes_by(function: Function, name: str) -> bool:
    """The module is no part of it, since a script is `__main__` when it is run."""
    inner = function.function if isinstance(function, Named) else None
    return last_word(full_name(function)) == last_word(name) or (inner is not None and goes_by(inner, name))


def without_hash(name: str) -> str:
    return name.partition("@")[0]


def last_word(name: str) -> str:
    return without_hash(name).rpartition(":")[2]


def excess_of(function: Function, root: Hashable, nodes: tuple[Hashable, ...]) -> float:
    """0 if the part passes."""
    try:
        excess = function(root, nodes)
    except Exception as error:
        raise _fault(function, root, nodes, f"raised {type(error).__name__}: {error}") from error
    if type(excess) not in (int, float):  # the usual answers need no slower tests
        if type(excess).__name__ in ("bool", "bool_"):
            what = f"returned {excess}, which would mean its opposite; return by how much the part fails"
            raise _fault(function, root, nodes, what)
        if not isinstance(excess, numbers.Real | Decimal):
            raise _fault(function, root, nodes, f"returned {excess!r:.40}, which is no number")
    if excess != excess:
        raise _fault(function, root, nodes, "returned NaN")
    return 0.0 if excess <= 0 else max(float(min(excess, MOST)), LEAST)


def _fault(function: Function, root: Hashable, nodes: Sequence[Hashable], what: str) -> InputError:
    more = f" and {len(nodes) - NODES_NAMED} more" if len(nodes) > NODES_NAMED else ""
    listed = ", ".join(map(repr, nodes[:NODES_NAMED])) + more
    name = without_hash(full_name(function))
    return InputError(f"for the part of root {root!r}, with the nodes {listed}, the condition {name} {what}")
