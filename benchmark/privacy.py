"""A results folder is given away, and an absolute path tells of its owner's name, machine and other work."""

import os
import re
import sys
from typing import Any

_BEGINNING = r"(?<![\w.~/*)\]}])"
# The folders of a path. Within quotes, perhaps behind a flag, it may have spaces.
_QUOTED = re.compile(r"""(["'](?:[\w-]+=)?)(?:/[^"'\n]+/|[A-Za-z]:[\\/](?:[^"'\n]*[\\/])?)""")
_BARE = re.compile(rf"""{_BEGINNING}(?:/|[A-Za-z]:[\\/]+)(?:[^\s"'/\\:]+[\\/]+)+""")


def without_paths(text: str) -> str:
    """An absolute path is cut to what lies below the current folder or an import path, or to its last name.

    >>> without_paths('File "/srv/our work/mine.py", or --data=/srv/x/a.csv, 1/2')
    'File "mine.py", or --data=a.csv, 1/2'
    """
    for folder in [os.getcwd(), *sorted(sys.path, key=len, reverse=True)]:
        if os.path.isabs(folder) and folder != os.path.dirname(folder):
            text = re.sub(_BEGINNING + re.escape(os.path.join(folder, "")), "", text)
    return _BARE.sub("", _QUOTED.sub(r"\1", text))


def value_without_paths(value: Any) -> Any:
    """Of an option or a command's words, each of which may be a path with spaces."""
    if isinstance(value, dict):
        return {value_without_paths(key): value_without_paths(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(value_without_paths, value))
    return without_paths(f'"{value}"')[1:-1] if isinstance(value, str) else value
