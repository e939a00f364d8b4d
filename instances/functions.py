"""The user's own functions, be they methods or conditions: their names, and finding one by its name."""

import importlib
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from biconpart.instances.errors import InputError

Function = Callable[..., Any]


def name_of(function: str | Function) -> str:
    if isinstance(function, partial):
        return name_of(function.func)
    return function if isinstance(function, str) else getattr(function, "__name__", type(function).__name__)


def imported(path: str, what: str) -> Function:
    """`path` is "module:function", and `what` says what it is for."""
    module, _, attribute = path.partition(":")
    look_for_modules_in(Path())
    try:
        return getattr(importlib.import_module(module), attribute)
    except Exception as error:
        raise InputError(f"{what} cannot be used: {type(error).__name__}: {error}") from None


def look_for_modules_in(folder: Path) -> None:
    """Before the current folder, but else last, so that a stray file hides no library."""
    path, here = str(folder.resolve()), str(Path().resolve())
    if path not in sys.path:
        sys.path.insert(sys.path.index(here) if here in sys.path else len(sys.path), path)
