"""Parameters are frozen dataclasses whose fields have a range. The option `GROUP_FIELD` sets one."""

import numbers
from collections.abc import Mapping
from dataclasses import field, fields, replace
from typing import Any, TypeVar

from biconpart.core.errors import OptionError

Value = TypeVar("Value", int, float)
Group = TypeVar("Group")


def within(default: Value, low: float, high: float) -> Value:
    """A field that an option may set to any value from `low` to `high`."""
    return field(default=default, metadata={"range": (low, high)})


def option_names(name: str, group: Any) -> list[str]:
    return [f"{name}_{entry.name}" for entry in fields(group)]


def with_options(name: str, group: Group, options: Mapping[str, Any]) -> Group:
    """The `group` of that name, as the options change it. Those of other groups are passed over."""
    dataclass: Any = group
    changes = {}
    for option, entry in zip(option_names(name, group), fields(dataclass), strict=True):
        if option in options:
            changes[entry.name] = _checked(option, options[option], entry.type, entry.metadata)
    return replace(dataclass, **changes) if changes else group


def _checked(option: str, value: Any, kind: Any, metadata: Mapping[str, Any]) -> Any:
    if kind is bool:
        if not isinstance(value, bool):
            raise OptionError(f"{option} must be true or false, not {value!r}")
        return value
    low, high = metadata["range"]
    is_of_its_kind = isinstance(value, numbers.Integral if kind is int else numbers.Real)
    if isinstance(value, bool) or not is_of_its_kind or not low <= value <= high:
        what = "a whole number" if kind is int else "a number"
        raise OptionError(f"{option} must be {what} from {low} to {high}, not {value!r}")
    return kind(value)
