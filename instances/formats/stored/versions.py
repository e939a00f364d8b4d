"""What our own JSON files share: a format, a version, and labels."""

import numbers
from typing import Any

from biconpart.instances.errors import InputError
from biconpart.instances.instance import Label

INSTANCE_FORMAT = "biconpart-instance"
VERSION = 1


def json_label(node: Label) -> int | str:
    if isinstance(node, str):
        return node
    if isinstance(node, numbers.Integral) and not isinstance(node, bool):
        return int(node)
    raise InputError(f"files hold labels that are integers or strings, which {node!r} is not")


def require_format(document: dict[str, Any], expected: str) -> None:
    if document.get("format") != expected:
        raise InputError(f"its format is {document.get('format')!r}, not {expected!r}")
    if document.get("version") != VERSION:
        raise InputError(
            f"its version is {document.get('version')!r}, and this release reads version {VERSION}"
        )
