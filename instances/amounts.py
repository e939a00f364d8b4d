"""Weights and limits as users write them, and exact sums of those."""

import math
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal, localcontext
from typing import Any

from biconpart.instances.errors import InputError

Number = int | float

LARGEST_NUMBER = 1e100


def amount(what: str, value: object) -> Number:
    """`value` as a plain number that is finite and not negative."""
    if value is None:
        raise InputError(f"{what} is missing")
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{what} must be a number, not {value!r}")
    number = int(value) if isinstance(value, numbers.Integral) else float(value)
    if not abs(number) < LARGEST_NUMBER:
        raise InputError(f"{what} must be a finite number below {LARGEST_NUMBER:g}, not {value}")
    if number < 0:
        raise InputError(f"{what} is negative ({value})")
    return int(number) if number < 2**53 and number == math.floor(number) else number


def amounts_of(
    kind: str, values: Mapping[Hashable, Any] | Iterable[Any], owner: str, labels: Sequence[Hashable]
) -> tuple[Number, ...]:
    """One for each of the `labels`, in their order. `kind` and `owner` are for the message."""
    listed = [values.get(label) for label in labels] if isinstance(values, Mapping) else list(values)
    if len(listed) != len(labels):
        raise InputError(f"each {owner} needs a {kind}: {len(listed)} given for {len(labels)} {owner}s")
    pairs = zip(labels, listed, strict=True)
    return tuple(amount(f"the {kind} of {owner} {label!r}", value) for label, value in pairs)


def as_written(value: Number | Decimal) -> Decimal:
    """0.1 as one tenth, and not as the nearest binary fraction."""
    return Decimal(str(value))


def exact_sum(values: Iterable[Number]) -> Decimal:
    with localcontext(prec=500):
        return sum(map(as_written, values), Decimal(0))


def plain(value: Decimal) -> Number:
    return int(value) if value == value.to_integral_value() else float(value)


def plain_bound(bound: Decimal, objective: Decimal) -> Number:
    """A plain number that is no less than the bound, and meets the objective only if the bound does."""
    shown = plain(bound)
    if bound > objective and (as_written(shown) < bound or shown <= plain(objective)):
        return math.nextafter(float(bound), math.inf)
    return shown
