"""A function that no worker could import, such as a closure or one from a notebook, packed to be sent."""

import contextlib
import dis
import functools
import hashlib
import inspect
import io
import random
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle
import numpy as np

from biconpart.benchmark.function_text import own_text
from biconpart.benchmark.imports import Module, imports_of, locate
from biconpart.benchmark.provenance import short_hash
from biconpart.instances.errors import InputError
from biconpart.instances.functions import Function, name_of

DIGITS = 12  # of the hashes in a method's settings
CACHED_FUNCTION = type(functools.cache(len))
# Where a class stands, and what Python adds to it on use, say nothing of what it does.
INCIDENTAL = ("__dict__", "__weakref__", "__module__", "__slotnames__", "__firstlineno__", "_abc_impl")


@dataclass(frozen=True)
class Closure:
    """`digest` covers its code and all that it captures. `pickled` is only for workers, never for a file."""

    pickled: bytes
    digest: str
    imports: tuple[str, ...]
    text: str | None

    @classmethod
    def of(cls, function: Function, what: str = "method") -> "Closure":
        try:
            description = _Description()
            digest = description.digest(function)
            imports = tuple(sorted(description.imports))
            return cls(_pickled(function, imports), digest, imports, own_text(function))
        except Exception as error:
            raise InputError(
                f"the {what} {name_of(function)!r} cannot be sent to a worker ({error}); "
                "make what it needs inside the function, or put it in a module"
            ) from None


def code_hash(modules: Iterable[Module], closure: Closure | None) -> str:
    """Of a user's function: the modules that it needs, and itself if it is packed."""
    pieces = [f"{module.name} {module.digest}" for module in modules]
    return short_hash(pieces + ([closure.digest] if closure else []), DIGITS)


def is_importable(thing: Any) -> bool:
    """Whether a new process finds this very function or class under its name."""
    module, name = getattr(thing, "__module__", None) or "", getattr(thing, "__qualname__", "")
    return _is_on_the_path(module) and getattr(sys.modules.get(module), name, None) is thing


def _is_on_the_path(module: str) -> bool:
    return module not in ("", "__main__") and locate(module.partition(".")[0]) is not None


def _pickled(function: Function, imports: tuple[str, ...]) -> bytes:
    """cloudpickle takes any module but `__main__` to be importable. One that was loaded by path is not."""
    loaded = [sys.modules[name] for name in imports if name in sys.modules and not _is_on_the_path(name)]
    with contextlib.ExitStack() as stack:
        for module in loaded:
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        stream = io.BytesIO()
        _Pickler(stream).dump(function)
    return stream.getvalue()


def _cached(function: Function, parameters: dict[str, Any]) -> Function:
    return functools.lru_cache(**parameters)(function)


def _shared_generator(number: int) -> object:
    """`from random import shuffle` binds one. A copy of it would miss the seed of each run."""
    draw: Any = (random.shuffle, np.random.shuffle)[number]
    return draw.__self__


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        for number in (0, 1):
            if thing is _shared_generator(number):
                return _shared_generator, (number,)
        if isinstance(thing, CACHED_FUNCTION) and not is_importable(thing):
            return _cached, (thing.__wrapped__, thing.cache_parameters())
        return super().reducer_override(thing)


class _Description:
    """A pickle differs from one session to the next, by file names and the order of sets. This does not."""

    def __init__(self) -> None:
        self.imports: set[str] = set()
        self._numbers: dict[int, int] = {}  # of the functions and classes met, by their ids

    def digest(self, thing: object) -> str:
        stream = io.BytesIO()
        _Describer(stream, self).dump(thing)
        return hashlib.sha256(stream.getvalue()).hexdigest()

    def stand_in(self, thing: Any) -> object:
        """What to hash in its place, or None to hash the thing itself."""
        if isinstance(thing, ModuleType):
            self.imports.add(thing.__name__)
            return ("module", thing.__name__)
        if type(thing) in (set, frozenset):
            return ("set", sorted(map(self.digest, thing)))
        if isinstance(thing, CodeType):
            return ("code", thing.co_code, thing.co_consts, thing.co_names, thing.co_varnames)
        if callable(thing) and isinstance(module := getattr(thing, "__module__", None), str):
            self.imports.add(module)
        if isinstance(thing, FunctionType) and not is_importable(thing):
            return self._met_before(thing) or self._function(thing)
        if isinstance(thing, type) and (
            "<locals>" in thing.__qualname__ or not _is_on_the_path(thing.__module__)
        ):
            return self._met_before(thing) or self._class(thing)
        return None

    def _met_before(self, thing: object) -> tuple[str, int] | None:
        if id(thing) in self._numbers:
            return ("again", self._numbers[id(thing)])
        self._numbers[id(thing)] = len(self._numbers)
        return None

    def _function(self, function: FunctionType) -> object:
        code = function.__code__
        self.imports.update(imports_of(_source(code), function.__globals__.get("__package__") or ""))
        captured = _captured(function)
        return ("function", code, function.__defaults__, function.__kwdefaults__, vars(function), captured)

    def _class(self, kind: type) -> object:
        members = {name: value for name, value in vars(kind).items() if name not in INCIDENTAL}
        return ("class", kind.__name__, kind.__bases__, members)


class _Describer(_Pickler):
    def __init__(self, stream: io.BytesIO, description: _Description) -> None:
        super().__init__(stream)
        self._description = description

    def persistent_id(self, thing: Any) -> object:
        return self._description.stand_in(thing)


def _source(code: CodeType) -> str:
    """As a module that parses, wherever the function stood. Empty if it was typed at a prompt."""
    try:
        source = inspect.getsource(code)
    except OSError:
        return ""
    return f"if True:\n{source}" if source[0].isspace() else source


def _captured(function: FunctionType) -> dict[str, Any]:
    """The globals and the enclosing variables that it reads."""
    code, known = function.__code__, function.__globals__
    steps = (step for inner in _nested_code(code) for step in dis.get_instructions(inner))
    names = [step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
    values = {name: known[name] for name in names if name in known}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with contextlib.suppress(ValueError):  # not yet assigned
            values[name] = cell.cell_contents
    return values


def _nested_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested_code(constant)
