"""What our own JSON files share: a format, a version, and labels."""

import numbers
from typing import Any

from biconpart.instances.conditions.terms import CONDITION_TERMS
from biconpart.instances.errors import InputError
from biconpart.instances.formats.text.json_documents import listed
from biconpart.instances.instance import DEFAULT_RULES, Instance, Label

INSTANCE_FORMAT = "biconpart-instance"
RULE_KEYS = {name: name for name in DEFAULT_RULES} | {"parts": "max_parts"}  # a solution has `parts` already


def json_label(node: Label) -> int | str:
    if isinstance(node, str):
        return node
    if isinstance(node, numbers.Integral) and not isinstance(node, bool):
        return int(node)
    raise InputError(f"files hold labels that are integers or strings, which {node!r} is not")


def require_format(document: dict[str, Any], expected: str, newest: int = 4) -> None:
    if document.get("format") != expected:
        raise InputError(f"its format is {document.get('format')!r}, not {expected!r}")
    if document.get("version") not in range(1, newest + 1):
        raise InputError(
            f"its version is {document.get('version')!r}, and this release reads up to version {newest}"
        )


def heading(kind: str, instance: Instance) -> dict[str, Any]:
    """A file has the first version that can hold it, so only a release that would misread it refuses it."""
    rules = instance.rules
    if instance.candidates:
        rules["candidates"] = [json_label(node) for node in instance.candidates]
    conditions = instance.conditions
    if instance.pins:  # as pairs, since JSON would make text of a key that is a number
        conditions["pins"] = [list(map(json_label, pin)) for pin in instance.pins.items()]
    version = 4 if conditions else 3 if instance.is_valued else 2 if rules else 1
    return (
        {"format": kind, "version": version} | {RULE_KEYS[name]: rules[name] for name in rules} | conditions
    )


def stored_rules(document: dict[str, Any]) -> dict[str, Any]:
    """And the conditions."""
    if document["version"] == 1:
        return {}
    rules = {name: document[key] for name, key in RULE_KEYS.items() if document.get(key) is not None}
    if "candidates" in rules:
        rules["candidates"] = [json_label(node) for node in listed(document, "candidates")]
    if document["version"] > 3:
        rules |= {name: document[name] for name in CONDITION_TERMS if document.get(name) is not None}
    if "pins" in rules:
        if not all(isinstance(pin, list) and len(pin) == 2 for pin in listed(document, "pins")):
            raise InputError("each entry of 'pins' must be a node and its root")
        rules["pins"] = {json_label(node): json_label(root) for node, root in rules["pins"]}
    return rules
