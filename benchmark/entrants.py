"""An entrant is a method with its settings, under the label that the tables show."""

import json
import pickle
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from biconpart.benchmark import programs
from biconpart.benchmark.cases import Case
from biconpart.benchmark.closures import DIGITS, Closure, code_hash, is_importable
from biconpart.benchmark.imports import Module, locate, own_modules
from biconpart.benchmark.privacy import value_without_paths
from biconpart.benchmark.provenance import short_hash
from biconpart.instances.errors import InputError
from biconpart.instances.functions import Function, look_for_modules_in
from biconpart.instances.lateness import SCALED, scaled_limit
from biconpart.instances.variants import not_taken
from biconpart.solving.arguments import check_settings
from biconpart.solving.methods import (
    EXACT_SECONDS,
    FORMULATIONS,
    METHODS,
    ONLY_IF_TOLD,
    PAPER_METHODS,
    Method,
    find_method,
    require_kind,
    users_method,
)
from biconpart.solving.user_methods import import_path, load_function, takes_a_start

CLOSURE = "function"  # the name of a method that has none to be imported by
SETTINGS = ("seed", "time_limit", "max_iterations")  # the study's to give, the same for all


@dataclass(frozen=True)
class Entrant:
    """With `groups`, it runs only on the cases of those groups.

    With a `command` it is that program, and with a `closure` that function.
    """

    name: str
    label: str
    options: dict[str, Any] = field(default_factory=dict)
    time_limit: float | str | None = None
    max_iterations: int | None = None
    threads: int = 1
    groups: list[str] | None = None
    command: list[str] | None = None
    format: str = "json"
    takes: list[str] = field(default_factory=list)  # of ONLY_IF_TOLD, for a command
    folder: Path = Path()  # where the command is run, or the module lies
    closure: Closure | None = None
    grid: tuple[str, ...] = ()  # the options whose values its label shows
    kind: str | None = None  # of a user's method, in place of what its function says

    def __post_init__(self) -> None:
        if not (
            isinstance(self.name, str) and isinstance(self.label, str) and isinstance(self.options, dict)
        ):
            raise InputError("a method's name and label must be text, and its options a table")
        if not self.label or not self.label.isprintable():
            raise InputError(f"a method's label must be one line of text, not {self.label!r}")
        if reserved := [name for name in SETTINGS if name in self.options]:
            raise InputError(f"{reserved[0]} is a setting of the study, and not an option of {self.label}")
        seconds = None if self.time_limit == SCALED else self.time_limit
        check_settings(seconds, self.max_iterations, 0, self.threads)
        require_kind(self.kind)
        if self.is_built_in and self.kind and (self.kind == "exact") != self.is_exact:
            raise InputError(f"{self.name} is built in, and is not of the kind {self.kind}")
        if self.command is not None:
            programs.require_usable(self.command, self.format, self.takes, self.kind == "exact")
            _ = self._code  # a missing program is refused now
        self.method().prepare(self.options)

    @classmethod
    def of(cls, method: str | Function, label: str, **settings: Any) -> "Entrant":
        if isinstance(method, str):
            return cls(method, label, **settings)
        if is_importable(method):
            return cls(f"{method.__module__}:{method.__qualname__}", label, **settings)
        return cls(CLOSURE, label, closure=Closure.of(method), **settings)

    def with_options(self, options: Mapping[str, Any]) -> "Entrant":
        """Values that no suite file could hold, such as arrays or functions, become part of the closure."""
        options = {name: _native(value) for name, value in options.items()}
        if fixed := [name for name in options if name in self.grid]:
            raise InputError(f"the option {fixed[0]} is set by the grid of {self.label!r}")
        changed = replace(self, options=self.options | options)
        bound = {name: value for name, value in changed.options.items() if not is_plain(value)}
        if not bound or self.is_built_in:
            return changed
        rest = {name: value for name, value in changed.options.items() if name not in bound}
        closure = Closure.of(partial(self._function(), **bound))
        return replace(self, name=CLOSURE, options=rest, closure=closure)

    def method(self) -> Method:
        if self.is_built_in:
            return find_method(self.name)
        return users_method(self.label, self._function(), self.kind)

    def has_option(self, name: str) -> bool:
        return not self.command and self.method().has_option(name)

    def require_same_program(self) -> None:
        """In a worker: raise if the program at hand is not the one that was hashed."""
        if self.command and programs.fingerprint(self.command, self.folder) != self._code:
            raise InputError(f"the program of {self.label} has changed since the study began")

    def modules_at_hand(self) -> dict[Path, str]:
        """The names of `modules`, by where this process finds them. Compiled ones differ among machines."""
        specs = {module: locate(module.name) for module in self.modules if module.path.suffix == ".py"}
        return {
            Path(spec.origin): module.relative_path.as_posix()
            for module, spec in specs.items()
            if spec and spec.origin
        }

    @property
    def own_module(self) -> Module | None:
        """The one that a function is named by."""
        name = None if self.closure or not self.modules else import_path(self.name).partition(":")[0]
        return next((module for module in self.modules if module.name == name), None)

    @property
    def home(self) -> Path:
        """The folder of its own module in this process, or else that of its suite."""
        spec = locate(self.own_module.name) if self.own_module else None
        return Path(spec.origin).parent if spec and spec.origin else self.folder.resolve()

    @property
    def code_name(self) -> tuple[str, Path] | None:
        """Equal for entrants that load the same code of the user's."""
        if self.is_built_in or self.command:
            return None
        return self.closure.digest if self.closure else self.name, self.folder

    @property
    def libraries(self) -> tuple[str, ...]:
        """The modules that a built-in method would import on its way."""
        return METHODS[self.name].imports if self.is_built_in else ()

    @property
    def takes_a_start(self) -> bool:
        if self.command:
            return programs.takes_a_start(self.command)
        return self.is_built_in or (takes_a_start(self._function()) and "initial" not in self.options)

    @property
    def full_options(self) -> dict[str, Any]:
        """A user's model gets no help from our search, so in a study ours get none either."""
        return {"cold": True} | self.options if self.name in FORMULATIONS else self.options

    def arguments(self, patience: float) -> dict[str, Any]:
        """The method's options. A program is ended after `patience` seconds."""
        if not self.command:
            return self.full_options
        return {
            "command": self.command,
            "format": self.format,
            "folder": str(self.folder),
            "patience": patience,
            "is_exact": self.is_exact,
        }

    def runs_on(self, case: Case) -> bool:
        return self.reason_to_skip(case) is None

    def reason_to_skip(self, case: Case) -> str | None:
        """In words that follow "skipped 3 instances:"."""
        if self.groups is not None and case.group not in self.groups:
            return f"outside the group {' or '.join(map(repr, self.groups))}"
        untold = (
            set(ONLY_IF_TOLD) - set(self.takes if self.format == "json" else ()) if self.command else set()
        )
        foreign = not_taken(case.departures, set(self._takes) - untold)
        flags = " or ".join(variant.flag for variant in foreign)
        hints = "".join(variant.way_round for variant in foreign)
        return f"no support for {flags}{hints}" if foreign else None

    @property
    def is_built_in(self) -> bool:
        return self.name in METHODS

    @cached_property
    def is_exact(self) -> bool:
        return self.method().is_exact

    @property
    def is_trusted_prover(self) -> bool:
        """The bounds of a user's exact method are only claims."""
        return self.is_built_in and self.is_exact

    @cached_property
    def modules(self) -> list[Module]:
        """The user's modules that a function lies in or imports."""
        if self.is_built_in or self.command:
            return []
        if self.closure:
            return own_modules(self.closure.imports)
        module = import_path(self.name).partition(":")[0]
        return own_modules([module], package=module.partition(".")[0])

    @cached_property
    def settings(self) -> dict[str, Any]:
        """All that shapes a run but the instance, the seed and the start. Paths count only by their hash."""
        given = {"command": self.command, "options": self.full_options or None}
        shown, in_full = value_without_paths(given), json.dumps(given, sort_keys=True, default=str)
        settings = shown | {
            "method": "command" if self.command else self.name,
            "format": self.command and self.format,
            "time_limit": self._rule,
            "max_iterations": self.max_iterations,
            "threads": self.threads,
            "source": self._code,
            "paths": None if shown == given else short_hash([in_full], DIGITS),
            "kind": "exact" if self.is_exact and not self.is_built_in else None,
        }
        return {key: value for key, value in settings.items() if value is not None}

    def seconds(self, nodes: int) -> float | None:
        rule = self._rule
        return scaled_limit(nodes) if isinstance(rule, str) else rule

    def _function(self) -> Function:
        self._look_beside_the_suite()
        return pickle.loads(self.closure.pickled) if self.closure else load_function(self.name, METHODS)

    def _look_beside_the_suite(self) -> None:
        if not self.is_built_in and not self.command:
            look_for_modules_in(self.folder)

    @cached_property
    def _takes(self) -> tuple[str, ...]:
        return self.method().takes

    @cached_property
    def _code(self) -> str | None:
        if self.command:
            return programs.fingerprint(self.command, self.folder)
        if self.is_built_in:
            return None
        return code_hash(self.modules, self.closure)

    @property
    def _rule(self) -> float | str | None:
        if self.time_limit is not None:
            return self.time_limit if isinstance(self.time_limit, str) else float(self.time_limit)
        if self.name in PAPER_METHODS or (self.max_iterations is not None and not self.command):
            return None
        return EXACT_SECONDS if self.is_exact else SCALED


def _native(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def is_plain(value: Any) -> bool:
    if type(value) is dict:
        return all(type(key) is str and is_plain(item) for key, item in value.items())
    if type(value) is list:
        return all(map(is_plain, value))
    return type(value) in (bool, int, float, str)
