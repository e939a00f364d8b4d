"""JSON, with errors that a user can act on."""

import json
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
    value = document.get(key) if isinstance(document, dict) else None
    if not isinstance(value, list):
        raise InputError(f"{key!r} is missing or is not a list")
    return value
