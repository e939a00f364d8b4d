"""Suites: which methods run on which instances with which seeds. The built-in ones are TOML files too."""

import hashlib
import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from biconpart.benchmark.cases import Case, file_cases, given_cases
from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.suite_files import read_suite_file, seeds_of
from biconpart.instances.errors import InputError, nearest_names
from biconpart.instances.formats.text.files import PathLike, blaming, stem, suffix
from biconpart.instances.functions import Function, name_of
from biconpart.instances.instance import Instance
from biconpart.instances.library.catalogue import in_library

DATA = Path(__file__).parent / "data"
VERIFYING_METHODS = ("exact", "cpsat")  # our best prover, and the one that shares least with it

MethodLike = str | Function | tuple[str | Function, Mapping[str, Any]]
Methods = MethodLike | Iterable[MethodLike] | Mapping[str, MethodLike]


@dataclass(frozen=True)
class Suite:
    """`seeds` are the solvers' seeds; an instance's own seed is part of its case.

    `limits` are those that its `file` gives to all methods. Every exact method gets the solution of `start`.
    """

    name: str
    cases: list[Case]
    entrants: list[Entrant]
    seeds: list[int]
    limits: dict[str, Any] = field(default_factory=dict)
    file: Path | None = None
    start: Entrant | None = None

    def __post_init__(self) -> None:
        names = {"instance": [case.name for case in self.cases], "method": [e.label for e in self.entrants]}
        for kind, values in (names | {"seed": list(map(str, self.seeds))}).items():
            if not values:
                raise InputError(f"the suite has no {kind}")
            name, count = Counter(values).most_common(1)[0]
            if count > 1:
                hint = "; give each a label of its own" if kind == "method" else ""
                raise InputError(f"the {kind} {name!r} is in the suite twice{hint}")

    def with_methods(
        self, methods: Methods | None, start: MethodLike | None = None, keep_exact: bool = False
    ) -> "Suite":
        """A name that is one of the suite's labels keeps its settings. `start` may be a new label too."""
        suite = self
        if methods is not None:
            entrants = [entrant for label, one in _labelled(methods) for entrant in self._enter(label, one)]
            labels = {entrant.label for entrant in entrants}
            provers = [
                entrant for entrant in self.entrants if entrant.is_exact and entrant.label not in labels
            ]
            suite = replace(self, entrants=entrants + provers if keep_exact else entrants)
        if start is None:
            return suite
        is_new_label = any(entrant.label == _with_its_options(start)[0] for entrant in suite.entrants)
        chosen, *others = (suite if is_new_label else self)._enter(None, start)
        if others:
            raise InputError(f"the start is a grid; name one of its methods, such as {chosen.label!r}")
        return replace(suite, start=replace(chosen, groups=None))

    def require_a_fair_start(self) -> None:
        provers = [entrant for entrant in self.entrants if entrant.is_exact]
        if self.start and not provers:
            raise InputError("--start is for exact methods, and the study has none")
        for entrant in provers if self.start else ():
            if not entrant.takes_a_start:
                needed = "{initial} in its command" if entrant.command else "a parameter initial=None"
                raise InputError(f"{entrant.label} would not get the start: it needs {needed}")

    def with_proofs(self, time_limit: float | str | None) -> "Suite":
        """Add the verifying methods if none of ours proves, and give the exact ones this time limit."""
        provers = [entrant for entrant in self.entrants if entrant.is_exact]
        if not any(entrant.is_trusted_prover for entrant in provers):
            taken = {entrant.label for entrant in self.entrants}
            provers += [
                Entrant(name, f"{name} (built in)" if name in taken else name) for name in VERIFYING_METHODS
            ]
        provers = replace(self, entrants=provers).with_limits(time_limit=time_limit).entrants
        return replace(
            self, entrants=[entrant for entrant in self.entrants if not entrant.is_exact] + provers
        )

    def with_limits(self, **limits: Any) -> "Suite":
        given = {name: value for name, value in limits.items() if value is not None}
        return self._with_each(lambda entrant: replace(entrant, **given))

    def with_seeds(self, seeds: int | Iterable[int] | None) -> "Suite":
        return self if seeds is None else replace(self, seeds=seeds_of(seeds))

    def with_only(self, name: str | None) -> "Suite":
        if name is None:
            return self
        names = [case.name for case in self.cases]
        if name not in names:
            raise InputError(f"the suite has no instance {name!r}{nearest_names(name, names)}")
        return replace(self, cases=[self.cases[names.index(name)]])

    def with_options(self, options: Mapping[str, Any]) -> "Suite":
        """Each option goes to the methods that have it."""
        suite = self
        for name, value in options.items():
            if not any(entrant.has_option(name) for entrant in [*self.entrants, self.start] if entrant):
                labels = ", ".join(entrant.label for entrant in self.entrants)
                raise InputError(f"no method has an option {name!r}; the methods are {labels}")
            suite = suite._with_each(partial(_with_option, name, value))
        return suite

    def _with_each(self, changed: Callable[[Entrant], Entrant]) -> "Suite":
        return replace(
            self, entrants=list(map(changed, self.entrants)), start=self.start and changed(self.start)
        )

    def _enter(self, label: str | None, choice: MethodLike) -> list[Entrant]:
        method, options = _with_its_options(choice)
        known = [entrant for entrant in self.entrants if entrant.label == method]
        if label is None and not known:  # the label of a grid stands for all its combinations
            known = [e for e in self.entrants if e.grid and e.label.startswith(f"{method} {e.grid[0]}=")]
        if known:
            return [replace(entrant, label=label or entrant.label).with_options(options) for entrant in known]
        folder = self.file.parent.resolve() if self.file and self.file.parent != DATA else Path()
        entrant = Entrant.of(
            method, name_of(method) if label is None else label, folder=folder, **self.limits
        )
        return [entrant.with_options(options)]


def _with_option(name: str, value: Any, entrant: Entrant) -> Entrant:
    return entrant.with_options({name: value}) if entrant.has_option(name) else entrant


def _labelled(methods: Any) -> list[tuple[str | None, MethodLike]]:
    if isinstance(methods, Mapping):
        return list(methods.items())
    if _has_options(methods) or isinstance(methods, str) or not isinstance(methods, Iterable):
        return [(None, methods)]
    return [(None, method) for method in methods]


def _has_options(choice: Any) -> bool:
    return isinstance(choice, tuple | list) and len(choice) == 2 and isinstance(choice[1], Mapping)


def _with_its_options(choice: Any) -> tuple[str | Function, Mapping[str, Any]]:
    method, options = choice if _has_options(choice) else (choice, {})
    if not (isinstance(method, str) or callable(method)):
        raise InputError(f"a method is a name, a function, or one of those and its options; not {choice!r}")
    return method, options


def built_in_suites() -> list[str]:
    return sorted(path.stem for path in DATA.glob("*.toml"))


def load_suite(sources: Sequence[PathLike | Instance], methods_for_files: Sequence[str]) -> Suite:
    """`sources` is a built-in suite's name, a TOML file, or instances, files and sets of the library."""
    instances = [source for source in sources if isinstance(source, Instance)]
    names = [_as_text(source) for source in sources if not isinstance(source, Instance)]
    only = names[0] if len(sources) == len(names) == 1 else None
    if only in built_in_suites():
        return _from_file(DATA / f"{only}.toml")
    if only and suffix(only) == ".toml":
        return _from_file(Path(only))
    if only is not None and not (Path(only).exists() or in_library(only)):
        raise InputError(
            f"{only} is neither a file nor a suite; the suites are {', '.join(built_in_suites())}, "
            "and library:SET"
        )
    cases = file_cases([Path(name) for name in names], {}, None) + given_cases(instances)
    if only is None:
        digest = hashlib.sha256(" ".join(sorted(case.name for case in cases)).encode()).hexdigest()[:6]
        name = f"files-{digest}"
    else:
        name = only.replace(":", "-") if in_library(only) else stem(only)
    return Suite(name, cases, [Entrant(method, method) for method in methods_for_files], [0])


def _as_text(source: object) -> str:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    hint = "; a generator gives an instance and its solution" if isinstance(source, tuple) else ""
    raise InputError(
        f"an instance is an Instance, a file or library:NAME, not a {type(source).__name__}{hint}"
    )


def _from_file(path: Path) -> Suite:
    with blaming(path):
        content = read_suite_file(path)
        return Suite(
            path.stem, content.cases, content.entrants, content.seeds, content.limits, path, content.start
        )
