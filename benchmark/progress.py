"""Shows how far a study has come: on stderr, or in a notebook's cell."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

from biconpart.instances.formats.text.cells import printable

BAR = 30  # characters
TERMINAL_SECONDS, NOTEBOOK_SECONDS, LOG_SECONDS = 0.2, 2.0, 10.0  # from one line to the next


@contextlib.contextmanager
def progress_bar(name: str, done: int, total: int) -> Iterator[Callable[[], None]]:
    """Call what it yields after each run. A terminal or notebook keeps one line, and a log gets a few."""
    began = shown = time.perf_counter()

    def line() -> str:
        minutes, seconds = divmod(int(time.perf_counter() - began), 60)
        filled = "#" * (BAR * done // total)
        return f"{printable(name)[:30]} [{filled:{BAR}}] {done}/{total} {minutes}:{seconds:02}"

    def advance() -> None:
        nonlocal done, shown
        done += 1
        if time.perf_counter() >= shown + pause or done == total:
            shown = time.perf_counter()
            show(line())

    is_terminal = sys.stderr.isatty()
    if _is_notebook():
        show, pause = _one_output(line()), NOTEBOOK_SECONDS
    elif is_terminal:
        show, pause = _overwrite, TERMINAL_SECONDS
    else:
        show, pause = _log, LOG_SECONDS
    show(line())
    try:
        yield advance
    finally:
        if is_terminal:
            print(file=sys.stderr)


def _is_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")


def _one_output(first: str) -> Callable[[str], None]:
    """A notebook would keep each write to stderr as a message of its own."""
    output = sys.modules["IPython.display"].display({"text/plain": first}, raw=True, display_id=True)
    return lambda line: output.update({"text/plain": line}, raw=True)


def _overwrite(line: str) -> None:
    print(f"\r{line}", end="", file=sys.stderr, flush=True)


def _log(line: str) -> None:
    print(line, file=sys.stderr, flush=True)
