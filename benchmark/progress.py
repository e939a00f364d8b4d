"""Shows on stderr how far a study has come."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

from biconpart.instances.formats.text.cells import printable

BAR = 30  # characters
LOG_SECONDS = 10
LIVE_SECONDS = 0.2


@contextlib.contextmanager
def progress_bar(name: str, done: int, total: int) -> Iterator[Callable[[], None]]:
    """Call what it yields after each run. A terminal or notebook overwrites one line; a log gets a few."""
    is_live = sys.stderr.isatty() or "ipykernel" in sys.modules
    began = time.perf_counter()
    due = began

    def show() -> None:
        minutes, seconds = divmod(int(time.perf_counter() - began), 60)
        filled = "#" * (BAR * done // total)
        line = f"{printable(name)[:30]} [{filled:{BAR}}] {done}/{total} {minutes}:{seconds:02}"
        print(f"\r{line}" if is_live else f"{line}\n", end="", file=sys.stderr, flush=True)

    def advance() -> None:
        nonlocal done, due
        done += 1
        if time.perf_counter() >= due or done == total:
            due = time.perf_counter() + (LIVE_SECONDS if is_live else LOG_SECONDS)
            show()

    if is_live:
        show()
    try:
        yield advance
    finally:
        if is_live:
            show()
            print(file=sys.stderr)
