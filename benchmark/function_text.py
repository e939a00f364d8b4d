"""The text of a function that lies in no module: its own lines, and nothing that stands around them."""

import ast
import functools
import inspect
import textwrap
from types import CodeType
from typing import Any


def own_text(function: Any) -> str | None:
    """That of its class, for an object that can be called. None if it was typed at a prompt, or generated."""
    while isinstance(function, functools.partial):
        function = function.func
    function = inspect.unwrap(function)
    try:
        if getattr(function, "__name__", None) == "<lambda>":
            return _lambda_text(function.__code__)
        has_text = inspect.isroutine(function) or inspect.isclass(function)
        return textwrap.dedent(inspect.getsource(function if has_text else type(function)))
    except (OSError, TypeError, SyntaxError):
        return None


def _lambda_text(code: CodeType) -> str | None:
    """inspect gives whole lines, which may hold a path or a password beside the lambda."""
    source = "".join(inspect.findsource(code)[0])
    ends = {(last, column) for _, last, _, column in code.co_positions()}
    for node in (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Lambda)):
        if node.lineno == code.co_firstlineno and (node.body.end_lineno, node.body.end_col_offset) in ends:
            return f"{ast.get_source_segment(source, node)}\n"
    return None
