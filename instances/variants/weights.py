"""Weights other than 1. They are an argument of every instance, but the paper's methods count nodes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from biconpart.instances.variants.variant import Variant

if TYPE_CHECKING:
    pass


class Weights(Variant):
    name = "weights"
    noun = "weights"
    version = 1

    @property
    def flag(self) -> str:
        return "weights"

    def is_on(self, value: Any) -> bool:
        return any(weight != 1 for weight in value or ())
