"""A user's conditions in a study: packed for the workers, and named by a hash of their code."""

import pickle
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from biconpart.benchmark.closures import Closure, code_hash, is_importable
from biconpart.benchmark.imports import Module, own_modules
from biconpart.instances.functions import Function, look_for_modules_in
from biconpart.instances.named_conditions import Named, full_name


@dataclass(frozen=True)
class Packed:
    """A function that plain pickle can carry. `path` is the "module:function" that finds it, if one does."""

    pickled: bytes
    modules: tuple[Module, ...]
    path: str | None

    @cached_property
    def function(self) -> Function:
        for module in self.modules:
            look_for_modules_in(module.path.parents[len(module.relative_path.parts) - 1])
        return pickle.loads(self.pickled)

    def __call__(self, root: Hashable, nodes: Sequence[Hashable]) -> Any:
        return self.function(root, nodes)

    def __reduce__(self) -> tuple[Any, ...]:
        return Packed, (self.pickled, self.modules, self.path)


def sent(condition: Function) -> Named:
    """Its name has the hash, so that an instance with other code has another fingerprint."""
    function = condition.function if isinstance(condition, Named) else condition
    assert function is not None
    if isinstance(condition, Named) and isinstance(function, Packed):
        return condition
    name = full_name(condition)
    closure = Closure.of(function, "condition")
    modules = own_modules([*closure.imports, name.partition(":")[0]])
    digest = code_hash(modules, closure)
    has_path = is_importable(function) or (isinstance(condition, Named) and condition.is_found_by_its_name)
    return Named(f"{name}@{digest}", Packed(closure.pickled, tuple(modules), name if has_path else None))


def packed_in(conditions: Sequence[Function] | None) -> list[Packed]:
    functions = (condition.function for condition in conditions or () if isinstance(condition, Named))
    return [function for function in functions if isinstance(function, Packed)]
