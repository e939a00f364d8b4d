"""The command line. Commands import what they need when they run, so that --help is quick."""

import os
import signal
import sys
import threading
import warnings

from typer.main import get_command

from biconpart.cli.app import app
from biconpart.instances.doubts import DoubtError
from biconpart.instances.errors import InputError, InvalidSolutionError
from biconpart.instances.messages import fail, note, warn


def run(arguments: list[str]) -> int:
    """Exit status: 0 done, 1 a check failed, 2 bad input or usage, 130 interrupted with nothing to show."""
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: warn(str(message))
        try:
            _warn_of_repeats(arguments)
            app(arguments, prog_name="biconpart", obj=arguments)
        except SystemExit as stop:
            return int(stop.code or 0)
        except DoubtError as error:
            for line in error.lines:
                note(line if line.startswith(" ") else f"error: {line}")
            return 2
        except InputError as error:
            return fail(str(error), 2)
        except InvalidSolutionError as error:
            return fail(str(error), 1)
        except MemoryError:
            return fail("out of memory", 2)
    return 0


def _warn_of_repeats(arguments: list[str]) -> None:
    """Of a flag that takes one value, only the last counts."""
    command = getattr(get_command(app), "commands", {}).get(arguments[0] if arguments else "")
    flags = [word.partition("=")[0] for word in arguments]
    for parameter in command.params if command else ():
        flag = parameter.opts[0]
        if flag.startswith("--") and flags.count(flag) > 1 and not (parameter.multiple or parameter.is_flag):
            warn(f"{flag} is given {flags.count(flag)} times, and only the last counts")


def main() -> None:
    # A Windows console takes any text, but a pipe or a file would get the local code page.
    encoding = "utf-8" if sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ else None
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding=encoding, errors="backslashreplace")  # type: ignore[union-attr]
    if sys.platform == "win32":  # another program can send only Ctrl-Break
        signal.signal(signal.SIGBREAK, signal.default_int_handler)
    status = run(sys.argv[1:])
    if any(thread.name == "biconpart search" for thread in threading.enumerate()):
        # All is saved, and only a solver that has not yet looked up would keep us waiting.
        sys.stdout.flush()
        os._exit(status)
    sys.exit(status)
