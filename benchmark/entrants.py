"""An entrant is a method with its settings, under the label that the tables show."""

import hashlib
import inspect
import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from biconpart.arguments import check_settings
from biconpart.benchmark import programs
from biconpart.benchmark.cases import Case
from biconpart.instances.errors import InputError
from biconpart.instances.instance import VALUED
from biconpart.methods import EXACT_METHODS, METHODS, PAPER_METHODS, find_method
from biconpart.user_methods import load_function, look_for_modules_in

SCALED = "scaled"  # the time limit max(1, nodes / 1000) seconds


@dataclass(frozen=True)
class Entrant:
    """With `groups`, it runs only on the cases of those groups. With a `command`, it is that program."""

    name: str
    label: str
    options: dict[str, Any] = field(default_factory=dict)
    time_limit: float | str | None = None
    max_iterations: int | None = None
    threads: int = 1
    groups: list[str] | None = None
    command: list[str] | None = None
    format: str = "json"
    takes: list[str] = field(default_factory=list)  # of VALUED, for a command
    folder: Path = Path()  # where the command is run, or the module lies

    def __post_init__(self) -> None:
        if (
            not isinstance(self.name, str)
            or not isinstance(self.label, str)
            or not isinstance(self.options, dict)
        ):
            raise InputError("a method's name and label must be text, and its options a table")
        check_settings(
            None if self.time_limit == SCALED else self.time_limit, self.max_iterations, 0, self.threads
        )
        if self.command is not None:
            if (
                not isinstance(self.command, list)
                or not self.command
                or not all(isinstance(word, str) for word in self.command)
            ):
                raise InputError(
                    'a command must be a list of texts, such as ["./solver", "{instance}", "{solution}"]'
                )
            if self.format not in programs.FORMATS:
                raise InputError(
                    f"a command's format is {' or '.join(programs.FORMATS)}, not {self.format!r}"
                )
            if not isinstance(self.takes, list) or not all(term in VALUED for term in self.takes):
                raise InputError('what a command takes is a list of "values" and "new_links"')
            if not any("{solution}" in word for word in self.command):
                raise InputError("a command must say where the solution goes, with {solution}")
        self.load()

    def load(self) -> None:
        """Import the method, and raise if it does not take the options or has changed since it was hashed."""
        if ":" in self.name and not self.command:
            look_for_modules_in(self.folder)
        find_method(self.name).prepare(self.options)
        if self.command and programs.fingerprint(self.command, self.folder) != self._code:
            raise InputError(f"the program of {self.label} has changed since the study began")

    def arguments(self, patience: float) -> dict[str, Any]:
        """The options for `solve`. A program is ended after `patience` seconds."""
        if not self.command:
            return self.options
        return {
            "command": self.command,
            "format": self.format,
            "folder": str(self.folder),
            "patience": patience,
        }

    def runs_on(self, case: Case) -> bool:
        if self.groups is not None and case.group not in self.groups:
            return False
        untold = set(VALUED) - set(self.takes if self.format == "json" else ()) if self.command else set()
        return case.departures <= set(self._takes) - untold

    @cached_property
    def _takes(self) -> tuple[str, ...]:
        return find_method(self.name).takes

    @property
    def is_exact(self) -> bool:
        return self.name in EXACT_METHODS

    @property
    def from_paper(self) -> bool:
        return self.name in PAPER_METHODS

    @cached_property
    def source(self) -> Path | None:
        """The file that holds a user's method."""
        if self.name in METHODS or self.command:
            return None
        path = getattr(inspect.getmodule(load_function(self.name)), "__file__", None)
        return Path(path) if path else None

    @cached_property
    def parameters(self) -> str:
        """All that shapes a run but the instance and the seed."""
        settings = {
            "method": "command" if self.command else self.name,
            "command": self.command,
            "format": self.command and self.format,
            "options": self.options or None,
            "time_limit": self._rule,
            "max_iterations": self.max_iterations,
            "threads": self.threads,
            "source": self._code,
        }
        return json.dumps(
            {key: value for key, value in settings.items() if value is not None}, sort_keys=True, default=str
        )

    def seconds(self, nodes: int) -> float | None:
        rule = self._rule
        return max(1, nodes / 1000) if isinstance(rule, str) else rule

    @cached_property
    def _code(self) -> str | None:
        if self.command:
            return programs.fingerprint(self.command, self.folder)
        return hashlib.sha256(self.source.read_bytes()).hexdigest()[:12] if self.source else None

    @property
    def _rule(self) -> float | str | None:
        if self.time_limit is not None:
            return self.time_limit if isinstance(self.time_limit, str) else float(self.time_limit)
        if self.from_paper or (self.max_iterations is not None and not self.command):
            return None
        return METHODS[self.name].default_seconds if self.is_exact else SCALED
