"""A case is one instance of a suite: a recipe that any worker can follow, or a file's content."""

import hashlib
import inspect
import json
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from biconpart.benchmark.real_networks import matpower_case, require_package, topohub_network
from biconpart.instances import generators
from biconpart.instances.errors import InputError
from biconpart.instances.instance import Instance

FAMILIES: dict[str, Callable[..., Any]] = {
    **generators.FAMILIES,
    "matpower": matpower_case,
    "topohub": topohub_network,
}
NAME_FORMS = {"alpha": "a{}", "nodes": "n{}", "demands": "d{}", "max_demand": "to{}", "seed": "s{}"}


@dataclass(frozen=True)
class Case:
    name: str
    family: str
    recipe: dict[str, Any] = field(default_factory=dict)
    given: Instance | None = None
    group: str | None = None

    @classmethod
    def generated(cls, family: str, recipe: dict[str, Any], group: str | None = None) -> "Case":
        if family not in FAMILIES:
            raise InputError(f"there is no family {family!r}; choose from {', '.join(FAMILIES)}")
        if family in ("matpower", "topohub"):
            require_package(family)
        try:
            arguments = inspect.signature(FAMILIES[family]).bind(**recipe)
        except TypeError as error:
            raise InputError(f"the family {family!r}: {error}") from None
        arguments.apply_defaults()
        recipe = {key: _tidy(value) for key, value in arguments.arguments.items() if value is not None}
        title = str(recipe.get("graph", family)).rpartition("/")[2]
        size = [f"{recipe['parts']}x{recipe['max_size']}"] if "parts" in recipe else []
        details = [form.format(recipe[key]) for key, form in NAME_FORMS.items() if key in recipe]
        return cls("-".join([title, *size, *details]), family, recipe, group=group)

    @cached_property
    def identity(self) -> str:
        """Equal for cases that give the same instance."""
        if self.given is None:
            return json.dumps([self.family, self.recipe], sort_keys=True)
        return f"{instance_hash(self.given)} {self.given.optimum}"

    @property
    def weighted(self) -> bool:
        return self.family == "weighted" or (self.given is not None and self.given.weights is not None)

    def cell(self) -> dict[str, Any]:
        """The columns by which tables group runs."""
        if self.given is not None:
            return {"family": self.name, "parts": len(self.given.roots), "max_size": max(self.given.limits)}
        recipe = self.recipe
        family = str(recipe.get("graph", self.family)).rpartition("/")[2]
        if "demands" in recipe:
            return {"family": f"{family}-d{recipe['demands']}-to{recipe['max_demand']}", "parts": 1}
        family += f"-n{recipe['nodes']}" if "nodes" in recipe else ""
        return {"family": family} | {key: recipe.get(key) for key in ("alpha", "parts", "max_size")}

    def build(self) -> Instance:
        if self.given is not None:
            return self.given
        made = FAMILIES[self.family](**self.recipe)
        instance = made[0] if isinstance(made, tuple) else made
        instance.name = self.name
        return instance


def instance_hash(instance: Instance) -> str:
    """Covers all that decides which solutions are valid and what they are worth."""
    digest = hashlib.sha256(
        repr((instance.nodes, instance.roots, instance.limits, instance.weights)).encode()
    )
    digest.update(instance.links.astype("<i4").tobytes())
    return digest.hexdigest()[:16]


def _tidy(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value
