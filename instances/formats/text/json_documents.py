"""JSON, with errors that a user can act on."""

import json
import numbers
from collections.abc import Hashable
from typing import Any

from biconpart.instances.errors import InputError


def parse_json(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"it is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}"
        ) from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply or holds a number that is too long") from None
    if not isinstance(document, dict):
        raise InputError("the JSON must be an object")
    return document


def listed(document: object, key: str) -> list[Any]:
    return as_list(document.get(key) if isinstance(document, dict) else None, key)


def as_list(value: object, key: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{key!r} is missing or is not a list")
    return value


def json_label(node: Hashable) -> int | str:
    if isinstance(node, str):
        return node
    if isinstance(node, numbers.Integral) and not isinstance(node, bool):
        return int(node)
    raise InputError(f"files hold labels that are integers or strings, which {node!r} is not")
